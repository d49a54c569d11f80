/** Reads a `MimeMagicFile`: the old format of file(1), with a line a test. */
import { type Bytes, trim } from '../../text/bytes.ts';

export interface NumberType {
  readonly bytes: 1 | 2 | 4;
  readonly isBigEndian: boolean;
}

export type Relation = '=' | '!' | '<' | '>' | '&' | '^' | 'x';

export type Comparison =
  | { readonly kind: 'string'; readonly value: Bytes }
  | {
      readonly kind: 'number';
      readonly value: number;
      readonly type: NumberType;
      readonly mask: number;
      readonly isUnsigned: boolean;
    };

export interface MagicRule {
  /** The number of `>` before it: it is tried only if the last rule of the level above has matched. */
  readonly level: number;
  readonly offset: number;
  /** For `(offset.type+shift)`: the number at `offset` says where to look. */
  readonly pointer: { readonly type: NumberType; readonly shift: number } | undefined;
  readonly relation: Relation;
  readonly comparison: Comparison;
  /** The type and encoding, or a part of them. */
  readonly result: Bytes;
}

const little = (bytes: NumberType['bytes']): NumberType => ({ bytes, isBigEndian: false });
const big = (bytes: NumberType['bytes']): NumberType => ({ bytes, isBigEndian: true });

/** The machine's own order is taken to be little-endian. */
const NUMBER_TYPES: Readonly<Record<string, NumberType>> = {
  byte: little(1),
  short: little(2),
  long: little(4),
  date: little(4),
  leshort: little(2),
  lelong: little(4),
  ledate: little(4),
  beshort: big(2),
  belong: big(4),
  bedate: big(4),
};
const POINTER_TYPES: Readonly<Record<string, NumberType>> = { b: little(1), s: little(2) };

const BLANKS = '[ \\t]*';
const NUMBER = '[-+]?(?:0[xX][0-9a-fA-F]+|\\d+)';
const OFFSET = `(?<offset>${NUMBER})|\\((?<pointer>${NUMBER})(?:\\.(?<size>.))?(?<shift>${NUMBER})?\\)`;
const TYPE = `(?<unsigned>u?)(?<type>string|${Object.keys(NUMBER_TYPES).join('|')})(?:&(?<mask>${NUMBER}))?`;
// No blank need follow the type, so the newer `string/c` looks for the text "/c", as it does in Apache.
const HEAD = new RegExp(`^(?<level>>*)(?:${OFFSET})${BLANKS}${TYPE}${BLANKS}(?<test>.*)$`, 's');
const STRING_TEST = /^(?<relation>[=<>&^]?)[ \t]*(?<value>(?:\\.|[^ \t\\])*)(?<result>.*)$/s;
const NUMBER_TEST = new RegExp(`^(?<relation>[=<>&^!]?)${BLANKS}(?<value>x(?=[ \\t])|${NUMBER})?(?<result>.*)$`, 's');
const MAX_LINE_BYTES = 8192;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', v: '\v' };

/** As in C: `0x` starts a hexadecimal number, and `0` an octal one. */
function toNumber(text = '0'): number {
  return parseInt(text, /x/i.test(text) ? 16 : /^[-+]?0/.test(text) ? 8 : 10);
}

function unescape(text: Bytes): Bytes {
  return text.replace(/\\(?:([0-7]{1,3})|x([0-9a-fA-F]{1,2})|(.))/gs, (_, octal?: string, hex?: string, char = '') => {
    if (octal === undefined && hex === undefined) return ESCAPES[char as string] ?? (char as string);
    return String.fromCharCode(parseInt(octal ?? hex ?? '', octal === undefined ? 16 : 8) & 0xff);
  });
}

function parseRule(line: Bytes): MagicRule | undefined {
  const head = line.length > MAX_LINE_BYTES ? undefined : HEAD.exec(line)?.groups;
  const type = NUMBER_TYPES[head?.type ?? ''];
  const test = (type ? NUMBER_TEST : STRING_TEST).exec(head?.test ?? '')?.groups;
  if (!head || !test) return undefined;
  const { value, relation = '', result = '' } = test;
  const mask = head.mask === undefined ? -1 : toNumber(head.mask);
  return {
    level: head.level?.length ?? 0,
    offset: toNumber(head.offset ?? head.pointer),
    pointer: head.pointer
      ? { type: POINTER_TYPES[head.size ?? ''] ?? little(4), shift: toNumber(head.shift) }
      : undefined,
    relation: value === 'x' ? 'x' : ((relation || '=') as Relation),
    comparison: type
      ? { kind: 'number', value: toNumber(value), type, mask, isUnsigned: head.unsigned === 'u' }
      : { kind: 'string', value: unescape(value ?? '') },
    result: trim(result),
  };
}

/** Each group is a rule of level 0 and those under it. A line that makes no sense is passed over. */
export function parseMagic(text: Bytes): MagicRule[][] {
  const groups: MagicRule[][] = [];
  for (const rule of text.split('\n').flatMap((line) => parseRule(trim(line)) ?? [])) {
    if (rule.level === 0) groups.push([rule]);
    else groups.at(-1)?.push(rule);
  }
  return groups;
}
