/** Puts the rules of a `MimeMagicFile` to the start of a file. */
import { type Bytes, compareBytes } from '../../text/bytes.ts';
import type { Comparison, MagicRule, NumberType, Relation } from './rules.ts';

/** Apache fetches this much for every test, and fails the test if the file has less. So no tiny file matches a rule. */
const WINDOW_BYTES = 63;

const hasWindow = (start: Bytes, offset: number): boolean => offset >= 0 && offset + WINDOW_BYTES <= start.length;

function readNumber(start: Bytes, offset: number, { bytes, isBigEndian }: NumberType): number {
  let value = 0;
  for (let at = 0; at < bytes; at++)
    value = value * 256 + start.charCodeAt(offset + (isBigEndian ? at : bytes - 1 - at));
  return value;
}

function holds(relation: Relation, found: number, wanted: number): boolean {
  switch (relation) {
    case 'x':
      return true;
    case '=':
      return found === wanted;
    case '!':
      return found !== wanted;
    case '<':
      return found < wanted;
    case '>':
      return found > wanted;
    case '&':
      return (~found & wanted) === 0;
    case '^':
      return (~found & wanted) !== 0;
  }
}

/** The value in `window`, if it passes the test. */
function compare(window: Bytes, relation: Relation, comparison: Comparison): Bytes | number | undefined {
  if (comparison.kind === 'string') {
    const { value } = comparison;
    // Apache puts a NUL in place of the first line break.
    const text = window.replace('\n', '\0');
    return holds(relation, compareBytes(text.slice(0, value.length), value), 0) ? text.split('\0', 1)[0] : undefined;
  }
  const { type, mask, value, isUnsigned } = comparison;
  const spareBits = 32 - 8 * type.bytes;
  const widen = (number: number): number => (isUnsigned ? number >>> 0 : (number << spareBits) >> spareBits);
  const found = widen(readNumber(window, 0, type) & mask);
  return holds(relation, found, widen(value)) ? found : undefined;
}

function format(result: Bytes, found: Bytes | number): Bytes {
  return result.replace(/%l?([sdiux])/, (_, conversion: string) =>
    typeof found === 'number' ? found.toString(conversion === 'x' ? 16 : 10) : found,
  );
}

/** What the rule has to say, if it matches. */
function test({ offset, pointer, relation, comparison, result }: MagicRule, start: Bytes): Bytes | undefined {
  if (!hasWindow(start, offset)) return undefined;
  const at = pointer ? readNumber(start, offset, pointer.type) + pointer.shift : offset;
  const found = hasWindow(start, at) ? compare(start.slice(at, at + WINDOW_BYTES), relation, comparison) : undefined;
  return found === undefined ? undefined : format(result, found);
}

/** `\b` joins a result to the one before it without a space. */
const join = (text: Bytes, more: Bytes): Bytes => (more.startsWith('\\b') ? text + more.slice(2) : `${text} ${more}`);

function describeWith(group: readonly MagicRule[], start: Bytes): Bytes | undefined {
  let description: Bytes | undefined;
  let deepest = 0;
  for (const rule of group) {
    if (rule.level > deepest) continue;
    const result = test(rule, start);
    if (result === undefined && rule.level === 0) return undefined;
    deepest = rule.level + (result === undefined ? 0 : 1);
    if (result !== undefined) description = join(description ?? '', result);
  }
  return description;
}

/** The first group whose first rule matches decides, even if it then has nothing to say. */
export function matchMagic(groups: readonly (readonly MagicRule[])[], start: Bytes): Bytes | undefined {
  for (const group of groups) {
    const description = describeWith(group, start);
    if (description !== undefined) return description;
  }
  return undefined;
}
