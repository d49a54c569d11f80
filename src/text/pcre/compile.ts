import { setFlagsFromString } from 'node:v8';
import type { Bytes } from '../bytes.ts';
import { budgeted } from './budget.ts';
import { longestForBacktracking, longestForLinearEngine } from './cost.ts';
import { interpret } from './interpret.ts';
import { parsePattern } from './parse.ts';
import { type Regex, type RegexOptions, RegexSyntaxError, type Search } from './regex.ts';
import { translate } from './translate.ts';
import type { Pattern } from './tree.ts';

/** V8 fails on a much larger pattern, and only once it is first used. */
const MAX_TRANSLATION_LENGTH = 20_000;
/** About as much as PCRE itself can compile. */
const MAX_SOURCE_BYTES = 64 * 1024;
/** Some microseconds. */
const NEGLIGIBLE_STEPS = 10_000;

const searchWith =
  (native: RegExp): Search =>
  (subject, from) => {
    native.lastIndex = from;
    const match = native.exec(subject);
    return match ? { index: match.index, groups: [...match] } : undefined;
  };

/**
 * V8's linear engine, unless the pattern has a lookaround or a large count. It is asked for by name, because V8's own
 * fallback to it overlooks backtracking within a simple loop, as in `a*b`.
 */
function linearSearch(translation: string): Search | undefined {
  setFlagsFromString('--enable-experimental-regexp-engine');
  try {
    // eslint-disable-next-line no-invalid-regexp -- V8's own flag
    return searchWith(new RegExp(translation, 'gl'));
  } catch {
    return undefined;
  }
}

function byLength(longest: number, makeShort: () => Search | undefined, makeLong: () => Search): Search {
  let short: Search | undefined;
  let long: Search | undefined;
  const getLong = (): Search => (long ??= makeLong());
  return (subject, from) =>
    (subject.length <= longest ? (short ??= makeShort() ?? getLong()) : getLong())(subject, from);
}

/** For each subject, the fastest engine that is sure to finish soon. The interpreter takes whatever is left. */
function chooseSearch(source: Bytes, pattern: Pattern): Search {
  const interpreter = (): Search => interpret(source, pattern);
  const translation = translate(pattern.root);
  if (translation === undefined || translation.length > MAX_TRANSLATION_LENGTH) return interpreter();
  const guarded = (): Search => byLength(longestForLinearEngine(pattern), () => linearSearch(translation), interpreter);
  return byLength(longestForBacktracking(pattern), () => searchWith(new RegExp(translation, 'g')), guarded);
}

/** Throws `RegexSyntaxError`. */
export function compileRegex(source: Bytes, options: RegexOptions = {}): Regex {
  if (source.length > MAX_SOURCE_BYTES) throw new RegexSyntaxError(`it is longer than ${MAX_SOURCE_BYTES} bytes`);
  const pattern = parsePattern(source, options);
  const search = budgeted(source, () => ({
    search: chooseSearch(source, pattern),
    longestFree: longestForBacktracking(pattern, NEGLIGIBLE_STEPS),
  }));
  return {
    source,
    names: pattern.names,
    test: (subject) => search(subject, 0) !== undefined,
    exec: (subject, from = 0) => search(subject, from),
  };
}
