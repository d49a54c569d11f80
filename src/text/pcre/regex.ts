import type { Bytes } from '../bytes.ts';

export interface RegexOptions {
  readonly ignoreCase?: boolean;
  /** Whether `.` matches a line feed. Apache's default is true. */
  readonly dotAll?: boolean;
  /** Whether `$` matches only at the very end, not before a last line feed. Apache's default is true. */
  readonly dollarEndOnly?: boolean;
  readonly extended?: boolean;
  readonly multiline?: boolean;
}

export interface RegexMatch {
  readonly index: number;
  /** The whole match, then each group by its PCRE number; undefined where a group took no part. */
  readonly groups: readonly (Bytes | undefined)[];
}

/** A compiled PCRE pattern over bytes. `test` and `exec` throw `RegexTimeout` rather than stall the process. */
export interface Regex {
  readonly source: Bytes;
  /** The number of each named group. */
  readonly names: ReadonlyMap<string, number>;
  test(subject: Bytes): boolean;
  /** The first match at or after `from`. */
  exec(subject: Bytes, from?: number): RegexMatch | undefined;
}

/** The pattern is not valid PCRE, or uses something that cannot be translated; the message says which. */
export class RegexSyntaxError extends Error {}

export class RegexTimeout extends Error {}

/** Finds the first match at or after `from`. */
export type Search = (subject: Bytes, from: number) => RegexMatch | undefined;
