import type { Bytes } from '../../text/bytes.ts';

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '\\': '\\' };

/** The text between the items of a format. A backslash before any other character stays. */
export const readLiteral = (text: Bytes): Bytes =>
  text.replace(/\\(.)/gs, (whole, char: string) => ESCAPES[char] ?? whole);
