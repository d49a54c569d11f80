/** The lines of a directive, with carets under the bad word. */
import type { Place } from '../../config/diagnostic.ts';
import { type Bytes, fromUnicode, toUnicode } from '../../text/bytes.ts';
import { escapeControls } from '../../text/escape.ts';
import { type Mark, textOfLine } from './location.ts';

export interface FrameRow {
  readonly number: number;
  /** Safe for the terminal. */
  readonly text: Bytes;
  /** In terminal cells. */
  readonly carets?: { readonly indent: number; readonly width: number };
}

const MAX_CHARACTERS = 100;
const MIN_CONTEXT = 20;
/** Of a continued directive, this many lines are shown on each side of the marked one. */
const NEIGHBOURS = 2;
const CUT = '...';

/** In terminal cells: East Asian letters and emoji take two, and combining marks none. */
function widthOf(text: Bytes): number {
  const wide =
    /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3ffff}]/gu;
  return Array.from(
    toUnicode(text)
      .replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, '')
      .replace(wide, '  '),
  ).length;
}

/** The characters that the terminal gets. A tab becomes spaces, since its width would depend on the gutter. */
const shown = (text: Bytes): string[] => Array.from(toUnicode(escapeControls(text).replaceAll('\t', '    ')));

const startOf = (characters: readonly string[], count: number): Bytes =>
  fromUnicode(characters.slice(0, count).join('') + (characters.length > count ? CUT : ''));

const endOf = (characters: readonly string[], count: number): Bytes =>
  fromUnicode((characters.length > count ? CUT : '') + characters.slice(-count).join(''));

/** More bytes than this can never fit in a row. */
const MAX_BYTES = 4 * MAX_CHARACTERS + 4;

function markedRow(line: Bytes, { line: number, column, length }: Mark): FrameRow {
  const [start, end] = [column - 1, column - 1 + length];
  const before = shown(line.slice(Math.max(0, start - MAX_BYTES), start));
  const word = shown(line.slice(start, Math.min(end, start + MAX_BYTES)));
  const after = shown(line.slice(end, end + MAX_BYTES));
  const room = Math.max(MAX_CHARACTERS - word.length, 2 * MIN_CONTEXT);
  const lead = Math.min(before.length, room - Math.min(after.length, MIN_CONTEXT));
  const [head, marked] = [endOf(before, lead), startOf(word, MAX_CHARACTERS - 2 * MIN_CONTEXT)];
  const text = head + marked + startOf(after, room - lead);
  return { number, text, carets: { indent: widthOf(head), width: Math.max(widthOf(marked), 1) } };
}

export function frameOf({ source, node }: Place, mark: Mark): FrameRow[] {
  const first = Math.max(node.start.line, mark.line - NEIGHBOURS);
  const last = Math.min(node.end.line, mark.line + NEIGHBOURS);
  return Array.from({ length: last - first + 1 }, (_, index) => {
    const number = first + index;
    const line = textOfLine(source, number);
    if (number === mark.line) return markedRow(line, mark);
    return { number, text: startOf(shown(line.slice(0, MAX_BYTES)), MAX_CHARACTERS) };
  });
}
