import { lowerCase, upperCase } from '../bytes.ts';
import { ANY, type ByteSet, bytesMatching, complement, ESCAPE_SETS, VERTICAL_SPACE } from './byte-set.ts';
import type { Scanner } from './scanner.ts';

const CONTROL_CODES: Partial<Record<string, number>> = { a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 };

function toCode(scanner: Scanner, digits: string, radix: number): number {
  const code = parseInt(`0${digits}`, radix);
  if (code > 255) throw scanner.error('a character code is greater than 255');
  return code;
}

function readNumericEscape(scanner: Scanner): number | undefined {
  const hex = scanner.match(/x\{([\da-fA-F]+)\}|x(?!\{)([\da-fA-F]{0,2})/y);
  if (hex) return toCode(scanner, hex[1] ?? hex[2] ?? '', 16);
  const octal = scanner.match(/o\{([0-7]+)\}|[0-7]{1,3}/y);
  if (octal) return toCode(scanner, octal[1] ?? octal[0], 8);
  if (scanner.sees(/[xo]/y)) throw scanner.error(`\\${scanner.next()} needs digits between { and }`);
  return undefined;
}

/** After a backslash: the one byte that the escape stands for. */
export function readByteEscape(scanner: Scanner): number {
  if (scanner.atEnd) throw scanner.error('the pattern ends with \\');
  const code = readNumericEscape(scanner);
  if (code !== undefined) return code;
  const char = scanner.next();
  if (char === 'c') {
    if (!scanner.sees(/[ -~]/y)) throw scanner.error('\\c needs a printable ASCII character');
    return upperCase(scanner.next()).charCodeAt(0) ^ 0x40;
  }
  if (!/[a-zA-Z]/.test(char)) return char.charCodeAt(0);
  const control = CONTROL_CODES[char];
  if (control === undefined) throw scanner.error(`\\${char} has no meaning here`);
  return control;
}

const PCRE_PROPERTIES = new Map<string, () => ByteSet>([
  ['any', () => ANY],
  ['l&', () => bytesMatching(/\p{LC}/u)],
  ['lc', () => bytesMatching(/\p{LC}/u)],
  ['xan', () => bytesMatching(/[\p{L}\p{N}]/u)],
  ['xwd', () => bytesMatching(/[\p{L}\p{N}_]/u)],
  ['xsp', () => bytesMatching(/[\p{Z}\t]/u) | VERTICAL_SPACE],
  ['xps', () => bytesMatching(/[\p{Z}\t]/u) | VERTICAL_SPACE],
]);

/** A general category or a script. Outside UTF mode PCRE takes each byte for the Latin-1 character. */
function findProperty(name: string): ByteSet | undefined {
  const own = PCRE_PROPERTIES.get(name);
  if (own || !/^[a-z]+$/.test(name)) return own?.();
  const value = upperCase(name.charAt(0)) + name.slice(1);
  try {
    return bytesMatching(new RegExp(`\\p{${name.length <= 2 ? 'gc' : 'sc'}=${value}}`, 'u'));
  } catch {
    return undefined;
  }
}

function readProperty(scanner: Scanner): ByteSet {
  const isNegated = scanner.next() === 'P';
  const match = scanner.match(/\{(\^?)([^}]*)\}|[a-zA-Z]/y);
  if (!match) throw scanner.error('\\p needs the name of a property');
  const name = match[2] ?? match[0];
  const set = findProperty(lowerCase(name).replace(/[-_ ]/g, ''));
  if (set === undefined) throw scanner.unsupported(`the property \\p{${name}}`);
  return isNegated === (match[1] === '^') ? set : complement(set);
}

/** After a backslash: the set that the escape stands for, if it is one such as `\d`. */
export function readSetEscape(scanner: Scanner): ByteSet | undefined {
  if (scanner.sees(/[pP]/y)) return readProperty(scanner);
  return scanner.sees(/[dswhvDSWHV]/y) ? ESCAPE_SETS.get(scanner.next()) : undefined;
}
