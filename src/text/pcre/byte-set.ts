/** Bit n is set where byte n is a member. */
export type ByteSet = bigint;

export const single = (code: number): ByteSet => 1n << BigInt(code);
export const range = (first: number, last: number): ByteSet => single(last + 1) - single(first);
export const has = (set: ByteSet, code: number): boolean => (set & single(code)) !== 0n;

export const ANY = range(0, 255);
export const complement = (set: ByteSet): ByteSet => ANY ^ set;

export function bytesMatching(pattern: RegExp): ByteSet {
  let set = 0n;
  for (let code = 0; code < 256; code++) if (pattern.test(String.fromCharCode(code))) set |= single(code);
  return set;
}

const UPPER = range(0x41, 0x5a);
const LOWER = range(0x61, 0x7a);
const DIGIT = range(0x30, 0x39);
const SPACE = range(9, 13) | single(32);
const BLANK = single(9) | single(32);
const ALNUM = UPPER | LOWER | DIGIT;

export const WORD = ALNUM | single(0x5f);
export const NOT_LINE_FEED = complement(single(10));
export const VERTICAL_SPACE = range(10, 13) | single(0x85);

export const withBothCases = (set: ByteSet): ByteSet => set | ((set & UPPER) << 32n) | ((set & LOWER) >> 32n);

const withComplements = (sets: Record<string, ByteSet>): [string, ByteSet][] =>
  Object.entries(sets).flatMap(([letter, set]) => [
    [letter, set],
    [String.fromCharCode(letter.charCodeAt(0) - 32), complement(set)],
  ]);

/** `\d`, `\D` and their kin. `\h` and `\v` ignore the locale, so each takes one byte above ASCII. */
export const ESCAPE_SETS: ReadonlyMap<string, ByteSet> = new Map(
  withComplements({ d: DIGIT, s: SPACE, w: WORD, h: BLANK | single(0xa0), v: VERTICAL_SPACE }),
);

export const POSIX_SETS: ReadonlyMap<string, ByteSet> = new Map(
  Object.entries({
    alnum: ALNUM,
    alpha: UPPER | LOWER,
    ascii: range(0, 127),
    blank: BLANK,
    cntrl: range(0, 31) | single(127),
    digit: DIGIT,
    graph: range(33, 126),
    lower: LOWER,
    print: range(32, 126),
    punct: range(33, 126) ^ ALNUM,
    space: SPACE,
    upper: UPPER,
    word: WORD,
    xdigit: DIGIT | withBothCases(range(0x41, 0x46)),
  }),
);

/** The members as runs of consecutive bytes, each as its first and last. */
export function runsOf(set: ByteSet): [number, number][] {
  const bits = set.toString(2);
  return [...bits.matchAll(/1+/g)]
    .map(({ index, 0: run }): [number, number] => [bits.length - index - run.length, bits.length - index - 1])
    .reverse();
}

export function toTable(set: ByteSet): Uint8Array {
  const table = new Uint8Array(256);
  for (const [first, last] of runsOf(set)) table.fill(1, first, last + 1);
  return table;
}
