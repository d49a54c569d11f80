/** C's `printf` for one integer. */
import { type Bytes, upperCase } from '../../text/bytes.ts';

const CONVERSION = /%(?:%|([-+ #0']{0,6})(\d{0,3})(?:\.(\d{0,3}))?(?:hh?|ll?|I64|[jzt])?([diuxXo]))/g;
const RADIXES: Readonly<Record<string, number>> = { x: 16, X: 16, o: 8 };
const PREFIXES: Readonly<Record<string, string>> = { x: '0x', X: '0x', o: '0' };

function prefixOf(value: number, flags: string, letter: string): string {
  if (value < 0) return '-';
  if (letter === 'd' || letter === 'i') return flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  return flags.includes('#') && value !== 0 ? (PREFIXES[letter] ?? '') : '';
}

function convert(value: number, flags: string, width: number, precision: string | undefined, letter: string): string {
  const prefix = prefixOf(value, flags, letter);
  let digits = Math.abs(value)
    .toString(RADIXES[letter] ?? 10)
    .padStart(Number(precision ?? 0), '0');
  if (flags.includes("'") && !RADIXES[letter]) digits = digits.replace(/\B(?=(\d{3})+$)/g, ',');
  if (flags.includes('-')) return (prefix + digits).padEnd(width);
  if (flags.includes('0') && precision === undefined) digits = digits.padStart(width - prefix.length, '0');
  return (prefix + digits).padStart(width);
}

export const isIntegerFormat = (format: Bytes): boolean => !format.replace(CONVERSION, '').includes('%');

export function printInteger(format: Bytes, value: number): Bytes {
  return format.replace(CONVERSION, (_, flags: string, width: string, precision?: string, letter?: string) => {
    if (letter === undefined) return '%';
    const text = convert(Math.trunc(value), flags, Number(width), precision, letter);
    return letter === 'X' ? upperCase(text) : text;
  });
}
