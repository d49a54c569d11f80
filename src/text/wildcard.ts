/**
 * Wildcards from clients and `.htaccess` files. A match takes at most pattern × text steps, because only the
 * latest `*` is ever retried.
 */
import { type Bytes, lowerCase, upperCase } from './bytes.ts';

export type Matcher = (text: Bytes) => boolean;

export interface GlobOptions {
  /** Wildcards never match a slash. */
  readonly pathname?: boolean;
  /** A leading dot is matched only by a dot. */
  readonly period?: boolean;
  readonly ignoreCase?: boolean;
  /** A backslash is an ordinary character. */
  readonly noEscape?: boolean;
}

const STAR = Symbol('*');
const ANY = Symbol('?');
/** A literal character, a wildcard, or the test of a bracket class. */
type Step = string | typeof STAR | typeof ANY | ((char: string) => boolean);

function matchSteps(steps: readonly Step[], text: Bytes): boolean {
  let step = 0;
  let at = 0;
  let afterStar = -1;
  let retryAt = 0;
  while (at < text.length) {
    const current = steps[step];
    if (current === STAR) {
      afterStar = ++step;
      retryAt = at;
    } else if (current === ANY || (typeof current === 'function' ? current(text.charAt(at)) : current === text[at])) {
      step++;
      at++;
    } else if (afterStar === -1) {
      return false;
    } else {
      step = afterStar;
      at = ++retryAt;
    }
  }
  while (steps[step] === STAR) step++;
  return step === steps.length;
}

const toStep = (char: string): Step => (char === '*' ? STAR : char === '?' ? ANY : char);

function compileWhole(pattern: Bytes): Matcher {
  if (pattern === '*') return () => true;
  const tail = pattern.slice(1);
  if (pattern.startsWith('*') && !hasWildcard(tail)) return (text) => text.endsWith(tail);
  const steps = pattern.split('').map(toStep);
  const [head = ''] = pattern.split(/[*?]/, 1);
  return (text) => text.startsWith(head) && matchSteps(steps, text);
}

const ANY_BYTE = -1;

const literalAt = (pattern: Bytes, at: number): number =>
  /[^*?]/.test(pattern.charAt(at)) ? pattern.charCodeAt(at) : ANY_BYTE;

/** `*` and `?` alone, both of which match slashes: the form of `IndexIgnore`, `AddIcon` and `ServerAlias`. */
export function compileWildcard(pattern: Bytes): Matcher {
  const matches = compileWhole(pattern);
  // Every entry of a listing meets many patterns, and most of them fail at one end.
  const first = literalAt(pattern, 0);
  const last = literalAt(pattern, pattern.length - 1);
  return (text) =>
    (first === ANY_BYTE || text.charCodeAt(0) === first) &&
    (last === ANY_BYTE || text.charCodeAt(text.length - 1) === last) &&
    matches(text);
}

export const hasWildcard = (pattern: Bytes): boolean => /[*?]/.test(pattern);

/** Whether `pattern` has an unescaped `*`, `?` or `[...]`. */
export function isGlob(pattern: Bytes): boolean {
  const unescaped = pattern.replace(/\\./gs, '');
  const bracket = unescaped.indexOf('[');
  return hasWildcard(unescaped) || (bracket !== -1 && unescaped.includes(']', bracket));
}

/** Reads the class that opens at `start`. Undefined if it never closes, which makes the bracket a literal. */
function readClass(pattern: Bytes, start: number, options: GlobOptions): { step: Step; end: number } | undefined {
  let at = start + 1;
  const negated = pattern[at] === '!' || pattern[at] === '^';
  if (negated) at++;
  const readChar = (): string => pattern.charAt(pattern[at] === '\\' && !options.noEscape ? (at += 2) - 1 : at++);
  const ranges: [string, string][] = [];
  while (pattern[at] !== ']' || ranges.length === 0) {
    if (at >= pattern.length) return undefined;
    const low = readChar();
    const isRange = pattern[at] === '-' && pattern[at + 1] !== ']';
    if (isRange) at++;
    ranges.push([low, isRange ? readChar() : low]);
  }
  const contains = (char: string): boolean => ranges.some(([low, high]) => low <= char && char <= high);
  const step = (char: string): boolean =>
    (contains(char) || (options.ignoreCase === true && contains(upperCase(char)))) !== negated;
  return { step, end: at + 1 };
}

function readSteps(pattern: Bytes, options: GlobOptions): Step[] {
  const fold = (char: string): string => (options.ignoreCase ? lowerCase(char) : char);
  const lastBracket = pattern.lastIndexOf(']');
  const steps: Step[] = [];
  for (let at = 0; at < pattern.length;) {
    const bracketClass = pattern[at] === '[' && at < lastBracket ? readClass(pattern, at, options) : undefined;
    if (bracketClass) {
      steps.push(bracketClass.step);
      at = bracketClass.end;
    } else if (pattern[at] === '\\' && !options.noEscape && at + 1 < pattern.length) {
      steps.push(fold(pattern.charAt(at + 1)));
      at += 2;
    } else steps.push(toStep(fold(pattern.charAt(at++))));
  }
  return steps;
}

function compileSegment(pattern: Bytes, options: GlobOptions): Matcher {
  const steps = readSteps(pattern, options);
  const hidesDotFiles = options.period === true && steps[0] !== '.';
  return (text) =>
    !(hidesDotFiles && text.startsWith('.')) && matchSteps(steps, options.ignoreCase ? lowerCase(text) : text);
}

/** A shell pattern, as in `fnmatch(3)`: the form of `<Files>`, `<Directory>`, `AddDescription` and `?P=`. */
export function compileGlob(pattern: Bytes, options: GlobOptions = {}): Matcher {
  if (!options.pathname) return compileSegment(pattern, options);
  const matchers = pattern.split('/').map((segment) => compileSegment(segment, options));
  return (text) => {
    const segments = text.split('/');
    return segments.length === matchers.length && segments.every((segment, index) => matchers[index]?.(segment));
  };
}
