/**
 * Undoes what editors do to a text file. A legacy code page is left as it is: nothing in a file says which one it
 * is, and Apache matches and sends its bytes unchanged.
 */
import { type Bytes, fromUnicode, toBuffer } from '../text/bytes.ts';

/** Something that Apache does not undo, and so refuses or misreads. */
export interface Repair {
  readonly code: 'byte-order-mark' | 'utf-16' | 'cr-line-ends' | 'end-of-file-mark';
  /** Goes on from the name of the file. */
  readonly message: string;
}

export interface Decoded {
  /** As it is on the disk. */
  readonly saved: Bytes;
  readonly text: Bytes;
  readonly repairs: readonly Repair[];
}

const SAMPLE_BYTES = 65_536;

const count = (text: Bytes, pattern: RegExp): number => text.slice(0, SAMPLE_BYTES).match(pattern)?.length ?? 0;

/** Without a mark, UTF-16 shows in its ASCII characters, whose zero bytes are all on the same side. */
function byteOrderOf(saved: Bytes): 'little' | 'big' | undefined {
  if (saved.startsWith('\xff\xfe')) return 'little';
  if (saved.startsWith('\xfe\xff')) return 'big';
  if (!saved.includes('\0')) return undefined;
  const units = saved.slice(0, SAMPLE_BYTES).match(/../gs) ?? [];
  const little = units.filter((unit) => /[\t-~]\0/.test(unit)).length;
  const big = units.filter((unit) => /\0[\t-~]/.test(unit)).length;
  if (Math.abs(little - big) * 4 <= units.length) return undefined;
  return little > big ? 'little' : 'big';
}

function fromUtf16(saved: Bytes): Bytes {
  const order = byteOrderOf(saved);
  if (!order) return saved;
  const hasOddByte = saved.length % 2 === 1;
  const units = toBuffer(hasOddByte ? saved.slice(0, -1) : saved);
  const text = (order === 'big' ? units.swap16() : units).toString('utf16le').replace(/^\ufeff/, '');
  // An odd byte is most often a newline that another tool added.
  return fromUnicode(text) + (hasOddByte ? saved.slice(-1) : '');
}

/** Files that were joined have a mark at the start of each part. */
const withoutMarks = (text: Bytes): Bytes => text.replace(/^\xef\xbb\xbf/gm, '');

/** Among lines that end in LF, a rare CR stays the white space that it is to Apache. */
function withLineFeeds(text: Bytes): Bytes {
  const returns = text.includes('\r') ? count(text, /\r[ \t]*[^ \t\r\n]/g) : 0;
  return returns > 0 && returns >= count(text, /\n/g) ? text.replace(/\r\n?/g, '\n') : text;
}

const withoutEndMark = (text: Bytes): Bytes => (text.endsWith('\x1a') ? text.slice(0, -1) : text);

const STEPS: readonly (readonly [(text: Bytes) => Bytes, Repair])[] = [
  [fromUtf16, { code: 'utf-16', message: 'is in UTF-16, which Apache cannot read: save it as UTF-8' }],
  [
    withoutMarks,
    {
      code: 'byte-order-mark',
      message: 'has a byte-order mark, which Apache takes as part of a word: save it as UTF-8 without one',
    },
  ],
  [
    withLineFeeds,
    { code: 'cr-line-ends', message: 'ends its lines with CR alone, so Apache runs them together: save it with LF' },
  ],
  [withoutEndMark, { code: 'end-of-file-mark', message: 'ends with Ctrl-Z, which Apache takes as text: remove it' }],
];

/** CRLF and a missing last newline need nothing: every parser takes them, as Apache does. */
export function decodeText(saved: Bytes): Decoded {
  let text = saved;
  const repairs: Repair[] = [];
  for (const [undo, repair] of STEPS) {
    const undone = undo(text);
    if (undone !== text) repairs.push(repair);
    text = undone;
  }
  return { saved, text, repairs };
}
