/** From the bytes of a report to what can be printed. */
import { type Bytes, toUnicode, type Unicode } from '../../text/bytes.ts';
import { escapeLogMessage } from '../../text/escape.ts';

/** A copy of plain data, with each string changed. */
export function mapStrings<T>(data: T, change: (text: string, field: string) => string, field = ''): T {
  if (typeof data === 'string') return change(data, field) as T;
  if (Array.isArray(data)) return data.map((item: unknown) => mapStrings(item, change, field)) as T;
  if (typeof data !== 'object' || data === null) return data;
  return Object.fromEntries(Object.entries(data).map(([name, value]) => [name, mapStrings(value, change, name)])) as T;
}

const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Bytes that are not UTF-8 are spelled `\xe9`, so that two such names can still be told apart. */
export const readable = (bytes: Bytes): Unicode =>
  bytes.replace(SEQUENCE, (sequence) => {
    const text = toUnicode(sequence);
    return text.includes('\ufffd') ? escapeLogMessage(sequence) : text;
  });

/** What a terminal would obey: the control characters beyond ASCII's first 32, and those that turn text round. */
const UNSAFE = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

export const escapeUnsafe = (text: Unicode): Unicode =>
  text.replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
