/**
 * Paths, URLs and configuration text are bytes, held one to a character (latin1), because Apache sorts, pads and
 * escapes bytes and file names need not be UTF-8.
 *
 * The brand is optional so that literals and slices need no cast. It still keeps `Bytes` and `Unicode` apart.
 */
export type Bytes = string & { readonly encoding?: 'bytes' };

/** Decoded text, for the terminal, JSON and Node's own APIs. */
export type Unicode = string & { readonly encoding?: 'unicode' };

const NOT_ASCII = /[^\0-\x7f]/;

export const isAscii = (text: string): boolean => !NOT_ASCII.test(text);

export const toBuffer = (bytes: Bytes): Buffer => Buffer.from(bytes, 'latin1');

export const fromBuffer = (buffer: Buffer): Bytes => buffer.toString('latin1');

export const fromUnicode = (text: Unicode): Bytes => fromBuffer(Buffer.from(text, 'utf8'));

/** Bytes that are not UTF-8 become U+FFFD, so the result is for showing, not for opening. */
export const toUnicode = (bytes: Bytes): Unicode => toBuffer(bytes).toString('utf8');

/* eslint-disable no-restricted-properties -- applied to ASCII alone */
export function lowerCase(bytes: Bytes): Bytes {
  const lower = bytes.toLowerCase();
  return lower === bytes || isAscii(bytes) ? lower : bytes.replace(/[A-Z]+/g, (run) => run.toLowerCase());
}

export const upperCase = (bytes: Bytes): Bytes =>
  isAscii(bytes) ? bytes.toUpperCase() : bytes.replace(/[a-z]+/g, (run) => run.toUpperCase());
/* eslint-enable no-restricted-properties */

export const equalsIgnoringCase = (a: Bytes, b: Bytes): boolean =>
  a.length === b.length && lowerCase(a) === lowerCase(b);

/** White space as C sees it: `\s` would also match 0xa0, the second byte of "à". */
export const isSpace = (code: number): boolean => code === 32 || (code >= 9 && code <= 13);

export function trim(bytes: Bytes): Bytes {
  let start = 0;
  let end = bytes.length;
  while (start < end && isSpace(bytes.charCodeAt(start))) start++;
  while (end > start && isSpace(bytes.charCodeAt(end - 1))) end--;
  return bytes.slice(start, end);
}

export const compareBytes = (a: Bytes, b: Bytes): number => (a < b ? -1 : a > b ? 1 : 0);

/** The parts before and after the first `separator`; the second is undefined when there is none. */
export function splitOnce(bytes: Bytes, separator: string): [Bytes, Bytes | undefined] {
  const at = bytes.indexOf(separator);
  return at === -1 ? [bytes, undefined] : [bytes.slice(0, at), bytes.slice(at + separator.length)];
}

/** The number that `bytes` starts with, or 0. Apache reads most numbers this way, so "30s" is 30. */
export const leadingInteger = (bytes: Bytes): number => Number(/^[ \t]*([-+]?\d+)/.exec(bytes)?.[1] ?? 0);

/** V8 keeps a joined string as a tree of its parts, and would walk that tree again wherever it is used. */
export const flatten = (text: Bytes): Bytes => fromBuffer(toBuffer(text));
