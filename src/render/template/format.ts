/** The formatting attributes of `echo`. */
import { isUtf8 } from 'node:buffer';
import {
  type Bytes,
  fromUnicode,
  isAscii,
  leadingInteger,
  lowerCase,
  toBuffer,
  toUnicode,
  upperCase,
} from '../../text/bytes.ts';
import { compileStrftime } from '../../text/strftime.ts';
import { escapeValue, withoutMarkup } from './markup.ts';
import { printInteger } from './printf.ts';
import { textOf, type Value, type Variable } from './variable.ts';

type Change = (text: Bytes) => Bytes;

export const ENCODINGS = {
  html: escapeValue,
  none: (text) => text,
  // The slash stays, so that a path is still a link.
  url: (text) => text.replace(/[^\w.~/-]/g, (char) => `%${upperCase(toBuffer(char).toString('hex'))}`),
  csv: (text) => text.replaceAll('"', '""'),
  base64: (text) => toBuffer(text).toString('base64'),
  bin2hex: (text) => toBuffer(text).toString('hex'),
  sql1: (text) => text.replace(/['\\]/g, '\\$&'),
  sql2: (text) => text.replaceAll("'", "''"),
} as const satisfies Record<string, Change>;

export interface Formatting {
  readonly printf?: Bytes | undefined;
  readonly strftime?: Bytes | undefined;
  readonly size?: number | undefined;
  readonly enc?: keyof typeof ENCODINGS | undefined;
  readonly case?: 'u' | 'l' | undefined;
  readonly nbsp?: boolean;
}

const MAX_CHARACTER_BYTES = 4;

const isUnicode = (text: Bytes): boolean => !isAscii(text) && isUtf8(toBuffer(text));

function truncate(text: Bytes, length: number): Bytes {
  if (text.length <= length) return text;
  if (!isUnicode(text)) return `${text.slice(0, length)}...`;
  const characters = Array.from(toUnicode(text.slice(0, (length + 1) * MAX_CHARACTER_BYTES)));
  return characters.length <= length ? text : `${fromUnicode(characters.slice(0, length).join(''))}...`;
}

/* eslint-disable no-restricted-properties -- applied to decoded text */
const CASES: Readonly<Record<'u' | 'l', Change>> = {
  u: (text) => (isUnicode(text) ? fromUnicode(toUnicode(text).toUpperCase()) : upperCase(text)),
  l: (text) => (isUnicode(text) ? fromUnicode(toUnicode(text).toLowerCase()) : lowerCase(text)),
};
/* eslint-enable no-restricted-properties */

const WINDOWS_FIELDS: Readonly<Record<string, string>> = {
  '%#c': '%A, %B %d, %Y %H:%M:%S',
  '%#x': '%A, %B %d, %Y',
  '%z': '%Z',
};

/** Templates were written for Windows, where `%z` is the zone's name and `#` drops leading zeros. */
const fromWindows = (format: Bytes): Bytes =>
  format.replace(/%#?./gs, (field) => WINDOWS_FIELDS[field] ?? field.replace('%#', '%-'));

function compileText(kind: Variable['kind'], { printf, strftime }: Formatting): (value: Value) => Bytes {
  if (printf !== undefined) {
    const scale = kind === 'time' ? 1000 : 1;
    return (value) =>
      value === undefined
        ? ''
        : printInteger(printf, typeof value === 'string' ? leadingInteger(value) : Number(value) / scale);
  }
  if (strftime === undefined) return (value) => textOf(value, kind);
  const formatTime = compileStrftime(fromWindows(strftime));
  return (value) => (typeof value === 'number' ? formatTime(value) : '');
}

function changesFor(kind: Variable['kind'], { size, enc, case: letterCase, nbsp }: Formatting): Change[] {
  const isReworked = size !== undefined || letterCase !== undefined || nbsp === true;
  if (kind === 'html' && !isReworked && (enc === undefined || enc === 'none')) return [];
  const encode = ENCODINGS[enc ?? 'html'];
  const recase = letterCase && CASES[letterCase];
  const changes: (Change | false | undefined)[] = [
    kind === 'html' && withoutMarkup,
    size !== undefined && ((text) => truncate(text, size)),
    // The manual changes case after encoding, but XML does not know `&AMP;`.
    ...(encode === escapeValue ? [recase, encode] : [encode, recase]),
    nbsp && ((text) => text.replaceAll(' ', '&nbsp;')),
  ];
  return changes.filter((change) => typeof change === 'function');
}

/** Text is escaped as HTML unless `enc` says otherwise. Markup stays as it is, until formatting turns it into text. */
export function compileFormatting(kind: Variable['kind'], formatting: Formatting): (value: Value) => Bytes {
  return changesFor(kind, formatting).reduce<(value: Value) => Bytes>(
    (before, change) => (value) => change(before(value)),
    compileText(kind, formatting),
  );
}
