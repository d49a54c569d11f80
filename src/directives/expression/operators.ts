import { type Bytes, compareBytes } from '../../text/bytes.ts';
import type { GlobOptions } from '../../text/wildcard.ts';
import { isOpenFile, isOpenUrl } from './lookups.ts';
import type { Run } from './run.ts';

export type UnaryOperator = (operand: Bytes, run: Run) => boolean;
export type Comparison = (left: Bytes, right: Bytes) => boolean;

export const UNARY_OPERATORS = new Map<Bytes, UnaryOperator>([
  ['-n', (text) => text !== ''],
  ['-z', (text) => text === ''],
  ['-T', (text) => !/^(|0|off|false|no)$/i.test(text)],
  ['-F', isOpenFile],
  ['-U', isOpenUrl],
  ['-A', isOpenUrl],
]);

export const GLOB_OPERATORS = new Map<Bytes, GlobOptions>([
  ['-strmatch', {}],
  ['-strcmatch', { ignoreCase: true }],
  ['-fnmatch', { pathname: true }],
]);

const INT64_MAX = 2n ** 63n - 1n;

/** The 64-bit number that `text` starts with, or 0. One that is too large counts as the largest. */
function toInteger(text: Bytes): bigint {
  const [, sign, digits = '0'] = /^[ \t-\r]*([-+]?)0*(\d{1,20})/.exec(text) ?? [];
  const [size, limit] = [BigInt(digits), sign === '-' ? INT64_MAX + 1n : INT64_MAX];
  return (size > limit ? limit : size) * (sign === '-' ? -1n : 1n);
}

const compareIntegers = (left: Bytes, right: Bytes): number => Number(toInteger(left) - toInteger(right));

/** The spellings for text, the name for integers, and the orders for which they hold. */
const RELATIONS: readonly [symbols: Bytes[], name: Bytes, holds: (order: number) => boolean][] = [
  [['==', '='], 'eq', (order) => order === 0],
  [['!='], 'ne', (order) => order !== 0],
  [['<'], 'lt', (order) => order < 0],
  [['<='], 'le', (order) => order <= 0],
  [['>'], 'gt', (order) => order > 0],
  [['>='], 'ge', (order) => order >= 0],
];

export const COMPARISONS = new Map<Bytes, Comparison>();
for (const [symbols, name, holds] of RELATIONS) {
  for (const symbol of symbols) COMPARISONS.set(symbol, (left, right) => holds(compareBytes(left, right)));
  for (const word of [name, `-${name}`]) COMPARISONS.set(word, (left, right) => holds(compareIntegers(left, right)));
}
