/** The two old ways in which a query reaches a program. */
import { isUtf8 } from 'node:buffer';
import { type Bytes, splitOnce, toBuffer } from '../../text/bytes.ts';
import { percentDecode } from '../../text/escape.ts';

const MAX_ARGUMENTS = 4094;

/** Decoded, with a backslash before each character that means something to a shell. It ends at a NUL. */
export const decodeForShell = (text: Bytes): Bytes =>
  splitOnce(percentDecode(text), '\0')[0].replace(/[&;`'"|*?~<>^()[\]{}$\\\n]/g, '\\$&');

/** The words of a query without `=`, as from `<isindex>`. RFC 3875 asks for none if one of them cannot be passed. */
export function argumentsOf(query: Bytes | undefined): Bytes[] {
  if (!query || query.includes('=')) return [];
  const words = query.split('+', MAX_ARGUMENTS).map(decodeForShell);
  return words.every((word) => isUtf8(toBuffer(word))) ? words : [];
}
