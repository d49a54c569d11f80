/** The shapes of arguments. A directive lists its shapes; they check and convert its words, and document it. */
import { type RawWord, scanWords } from '../parser/words.ts';
import { type Bytes, equalsIgnoringCase, leadingInteger } from '../text/bytes.ts';
import { compileRegex } from '../text/pcre/compile.ts';
import { type Regex, type RegexOptions, RegexSyntaxError } from '../text/pcre/regex.ts';
import { badChoice, DirectiveError } from './diagnostic.ts';

class WrongCount extends Error {}

class Cursor {
  private readonly words: RawWord[];
  private at = 0;

  constructor(private readonly rawArgs: Bytes) {
    this.words = scanWords(rawArgs);
  }

  get atEnd(): boolean {
    return this.at >= this.words.length;
  }

  /** Apache cannot tell `""` from the end of the line, so an empty word counts as none. */
  get hasWord(): boolean {
    return Boolean(this.words[this.at]?.value);
  }

  next(): Bytes {
    const value = this.words[this.at++]?.value;
    if (!value) throw new WrongCount();
    return value;
  }

  skip(): void {
    this.at++;
  }

  /** The rest of the line as it was written. */
  rest(): Bytes {
    const start = this.words[this.at]?.start ?? this.rawArgs.length;
    this.at = this.words.length;
    return this.rawArgs.slice(start);
  }
}

export interface Arg<T> {
  readonly usage: string;
  readonly read: (cursor: Cursor) => T;
}

export type ArgValues<A extends readonly Arg<unknown>[]> = {
  -readonly [I in keyof A]: A[I] extends Arg<infer T> ? T : never;
};

export const usageOf = (args: readonly Arg<unknown>[]): string => args.map((arg) => arg.usage).join(' ');

export function readArgs(args: readonly Arg<unknown>[], rawArgs: Bytes): unknown[] {
  const cursor = new Cursor(rawArgs);
  const expected = (): string => (args.length === 0 ? 'it takes none' : `expected ${usageOf(args)}`);
  try {
    const values = args.map((arg) => arg.read(cursor));
    if (cursor.atEnd) return values;
  } catch (error) {
    if (!(error instanceof WrongCount)) throw error;
    throw new DirectiveError(`an argument is missing: ${expected()}`, { code: 'argument-count' });
  }
  const surplus = cursor.rest();
  const word = scanWords(surplus)[0]?.value;
  throw new DirectiveError(`too many arguments, from "${word ?? ''}" on: ${expected()}`, {
    code: 'argument-count',
    word,
  });
}

/** One word, converted by `convert`, which throws a `DirectiveError` to reject it. */
export const parsed = <T>(usage: string, convert: (word: Bytes) => T): Arg<T> => ({
  usage,
  read: (cursor) => convert(cursor.next()),
});

export const word = (usage: string): Arg<Bytes> => parsed(usage, (value) => value);

/** The value of the choice that `value` names, in any letter case. */
export function findChoice<T>(choices: Readonly<Record<string, T>>, value: Bytes): T | undefined {
  return Object.entries(choices).find(([name]) => equalsIgnoringCase(name, value))?.[1];
}

export function choose<T>(choices: Readonly<Record<string, T>>, value: Bytes): T {
  const choice = findChoice(choices, value);
  if (choice === undefined) throw badChoice(value, Object.keys(choices));
  return choice;
}

export const oneOf = <const T>(choices: Readonly<Record<string, T>>): Arg<T> =>
  parsed(Object.keys(choices).join('|'), (value) => choose(choices, value));

/** As Apache reads most numbers: "30s" is 30, and "none" is 0. */
export const integer = (usage: string): Arg<number> => parsed(usage, leadingInteger);

let regexDefaults: RegexOptions = {};

/** Lends a configuration's `RegexDefaultOptions` to every `toRegex` within `action`, which must be synchronous. */
export function withRegexDefaults<T>(defaults: RegexOptions, action: () => T): T {
  const outer = regexDefaults;
  regexDefaults = defaults;
  try {
    return action();
  } finally {
    regexDefaults = outer;
  }
}

export function toRegex(source: Bytes, options?: RegexOptions): Regex {
  try {
    const ignoreCase = regexDefaults.ignoreCase === true || options?.ignoreCase === true;
    return compileRegex(source, { ...regexDefaults, ...options, ignoreCase });
  } catch (error) {
    if (!(error instanceof RegexSyntaxError)) throw error;
    throw new DirectiveError(`the regular expression "${source}" cannot be used: ${error.message}`, {
      code: 'invalid-regex',
      word: source,
    });
  }
}

export const regex: Arg<Regex> = parsed('regex', toRegex);

/** Takes `arg`, and ignores the rest of the line. */
export const lenient = <T>(arg: Arg<T>): Arg<T> => ({
  usage: arg.usage,
  read: (cursor) => {
    const value = arg.read(cursor);
    cursor.rest();
    return value;
  },
});

/** On or Off. Apache never looks at what follows a flag. */
export const flag: Arg<boolean> = lenient(oneOf({ On: true, Off: false }));

export const optional = <T>(arg: Arg<T>): Arg<T | undefined> => ({
  usage: `[${arg.usage}]`,
  read: (cursor) => {
    if (cursor.hasWord) return arg.read(cursor);
    cursor.skip();
    return undefined;
  },
});

/** Any number of `arg`, even none. */
export const any = <T>(arg: Arg<T>): Arg<T[]> => ({
  usage: `[${arg.usage} ...]`,
  read: (cursor) => {
    const values: T[] = [];
    while (cursor.hasWord) values.push(arg.read(cursor));
    cursor.rest();
    return values;
  },
});

/** One or more of `arg`. */
export const many = <T>(arg: Arg<T>): Arg<T[]> => ({
  usage: `${arg.usage} ...`,
  read: (cursor) => [arg.read(cursor), ...any(arg).read(cursor)],
});

/** The rest of the line, unsplit, and perhaps empty. */
export const raw = (usage: string): Arg<Bytes> => ({ usage, read: (cursor) => cursor.rest() });
