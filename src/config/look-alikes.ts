/** The characters that web pages and word processors put in place of plain ones. */
import { isUtf8 } from 'node:buffer';
import { type Bytes, fromUnicode, toBuffer, upperCase } from '../text/bytes.ts';
import { lazy } from '../text/lazy.ts';

/** An `apostrophe` may also close a quotation; a `joiner` belongs inside words of some scripts. */
export type LookAlikeKind = 'quote' | 'apostrophe' | 'space' | 'invisible' | 'joiner' | 'dash' | 'hyphen';

export interface LookAlike {
  readonly kind: LookAlikeKind;
  /** Its name, and what to write instead. */
  readonly description: string;
}

export interface Sighting extends LookAlike {
  readonly start: number;
  readonly end: number;
}

const ADVICE: Readonly<Record<LookAlikeKind, string>> = {
  quote: 'write a straight quote',
  apostrophe: 'write a straight quote',
  space: 'write a plain space',
  invisible: 'remove it',
  joiner: 'remove it',
  dash: 'write a plain "-"',
  hyphen: 'write a plain "-"',
};

const CHARACTERS: readonly (readonly [LookAlikeKind, name: string, characters: string])[] = [
  ['quote', 'a curly quote', '\u2018\u201a\u201c\u201d\u201e\u201f'],
  ['quote', 'an angle quote', '\u00ab\u00bb'],
  ['quote', 'a double prime', '\u2033'],
  ['quote', 'a full-width quote', '\uff02'],
  ['apostrophe', 'a curly quote', '\u2019'],
  ['apostrophe', 'a prime', '\u2032'],
  ['space', 'a non-breaking space', '\u00a0\u2007\u202f'],
  ['space', 'a typographic space', '\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200a\u205f\u3000'],
  ['space', 'a line separator', '\u2028\u2029'],
  ['invisible', 'a zero-width space', '\u200b\u2060\ufeff'],
  ['invisible', 'a soft hyphen', '\u00ad'],
  ['invisible', 'a direction mark', '\u200e\u200f\u202a\u202b\u202c'],
  ['invisible', 'a zero byte', '\0'],
  ['joiner', 'a zero-width joiner or non-joiner', '\u200c\u200d'],
  ['dash', 'a typographic dash', '\u2012\u2013\u2014\u2212'],
  ['hyphen', 'a typographic hyphen', '\u2010\u2011'],
];

/** Where Windows-1252 differs from Latin-1. */
const WINDOWS_BYTES: Readonly<Record<string, Bytes>> = {
  '\u201a': '\x82',
  '\u201e': '\x84',
  '\u2018': '\x91',
  '\u2019': '\x92',
  '\u201c': '\x93',
  '\u201d': '\x94',
  '\u2013': '\x96',
  '\u2014': '\x97',
};

const hex = (character: string, digits: number): string =>
  upperCase(character.charCodeAt(0).toString(16).padStart(digits, '0'));

type Finder = (line: Bytes) => Iterable<Sighting>;

function finder(
  encode: (character: string) => Bytes | undefined,
  label: (character: string, bytes: Bytes) => string,
): Finder {
  const known = new Map<Bytes, LookAlike>();
  for (const [kind, name, characters] of CHARACTERS) {
    for (const character of characters) {
      const bytes = encode(character);
      if (bytes) known.set(bytes, { kind, description: `${name} (${label(character, bytes)}): ${ADVICE[kind]}` });
    }
  }
  const pattern = new RegExp([...known.keys()].join('|'), 'g');
  return function* (line) {
    for (const { 0: bytes, index } of line.matchAll(pattern)) {
      const lookAlike = known.get(bytes);
      if (lookAlike) yield { ...lookAlike, start: index, end: index + bytes.length };
    }
  };
}

const utf8Finder = lazy(() => finder(fromUnicode, (character) => `U+${hex(character, 4)}`));
const windowsFinder = lazy(() =>
  finder(
    (character) => (character <= '\xff' ? character : WINDOWS_BYTES[character]),
    (_, byte) => `0x${hex(byte, 2)} in Windows-1252`,
  ),
);

export const isUtf8Text = (text: Bytes): boolean => isUtf8(toBuffer(text));

/** A quick test that spares nearly every file a closer look. */
export const mayHaveLookAlikes = (text: Bytes): boolean => /[\0\x80-\xff]/.test(text);

/** The first in `line` that `matters`. A line that is not UTF-8 is taken for Windows-1252. */
export function findLookAlike(line: Bytes, matters: (sighting: Sighting) => boolean): Sighting | undefined {
  const find = isUtf8Text(line) ? utf8Finder() : windowsFinder();
  for (const sighting of find(line)) if (matters(sighting)) return sighting;
  return undefined;
}
