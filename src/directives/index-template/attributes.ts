/** Reads and checks the attributes of a tag. Those that mean nothing are comments. */
import { spell, type Tag, TemplateSyntaxError } from '../../parser/template/tree.ts';
import { ENCODINGS, type Formatting } from '../../render/template/format.ts';
import { isIntegerFormat } from '../../render/template/printf.ts';
import type { Variable } from '../../render/template/variable.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { compileRegex } from '../../text/pcre/compile.ts';
import { type Regex, RegexSyntaxError } from '../../text/pcre/regex.ts';

const MAX_FORMAT_BYTES = 200;
const MAX_PATTERN_BYTES = 1000;
const ENCODING_NAMES = [...(Object.keys(ENCODINGS) as (keyof typeof ENCODINGS)[]), 'winftime'] as const;

export function required(tag: Tag, key: string): Bytes {
  const value = tag.attributes.get(key);
  if (value === undefined) throw new TemplateSyntaxError(`${spell(tag)} needs ${key}="..."`, tag);
  return value;
}

export function oneOf<const T extends string>(tag: Tag, value: Bytes, choices: readonly T[]): T {
  const choice = choices.find((one) => one === lowerCase(value));
  if (choice === undefined) throw new TemplateSyntaxError(`"${value}" is not one of ${choices.join(', ')}`, tag);
  return choice;
}

export function numberUpTo(tag: Tag, value: Bytes, least: number, most: number): number {
  if (/^\d+$/.test(value) && Number(value) >= least && Number(value) <= most) return Number(value);
  throw new TemplateSyntaxError(`"${value}" is not a number from ${least} to ${most}`, tag);
}

function bounded(tag: Tag, key: string, maxBytes: number): Bytes | undefined {
  const value = tag.attributes.get(key);
  if (value && value.length > maxBytes) throw new TemplateSyntaxError(`${key} is longer than ${maxBytes} bytes`, tag);
  return value;
}

export function patternOf(tag: Tag): Regex | undefined {
  const source = bounded(tag, 're', MAX_PATTERN_BYTES);
  try {
    return source === undefined ? undefined : compileRegex(source);
  } catch (error) {
    if (!(error instanceof RegexSyntaxError)) throw error;
    throw new TemplateSyntaxError(`the regular expression "${source ?? ''}" cannot be used: ${error.message}`, tag);
  }
}

export function formattingOf(tag: Tag, { kind }: Variable): Formatting {
  const read = <T>(key: string, convert: (value: Bytes) => T): T | undefined => {
    const value = tag.attributes.get(key);
    return value === undefined ? undefined : convert(value);
  };
  const printf = bounded(tag, 'printf', MAX_FORMAT_BYTES);
  if (printf !== undefined && !isIntegerFormat(printf))
    throw new TemplateSyntaxError(`"${printf}" is not a format for an integer, such as %05d`, tag);
  const strftime = bounded(tag, 'strftime', MAX_FORMAT_BYTES);
  if (strftime !== undefined && kind !== 'time')
    throw new TemplateSyntaxError(`strftime needs a time, and "${required(tag, 'var')}" is none`, tag);
  const enc = read('enc', (value) => oneOf(tag, value, ENCODING_NAMES));
  return {
    printf,
    strftime,
    size: read('size', (value) => numberUpTo(tag, value, 0, 1_000_000)),
    // `winftime` asks for the system's date and time without seconds, which is how times are shown anyway.
    enc: enc === 'winftime' ? undefined : enc,
    case: read('case', (value) => oneOf(tag, value, ['u', 'l'])),
    nbsp: tag.attributes.has('nbsp'),
  };
}
