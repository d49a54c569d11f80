import type { Bytes } from '../bytes.ts';
import { longestSafeSubject } from './cost.ts';
import { interpret } from './interpret.ts';
import { parsePattern } from './parse.ts';
import type { Regex, RegexMatch, RegexOptions, Search } from './regex.ts';
import { translate } from './translate.ts';

function execNative(native: RegExp, subject: Bytes, from: number): RegexMatch | undefined {
  native.lastIndex = from;
  const match = native.exec(subject);
  return match ? { index: match.index, groups: [...match] } : undefined;
}

/** Throws `RegexSyntaxError`. */
export function compileRegex(source: Bytes, options: RegexOptions = {}): Regex {
  const pattern = parsePattern(source, options);
  const translation = translate(pattern.root);
  const native = translation === undefined ? undefined : new RegExp(translation, 'g');
  const safeLength = native ? longestSafeSubject(pattern.root) : -1;
  let interpreter: Search | undefined;
  const exec: Regex['exec'] = (subject, from = 0) =>
    native && subject.length <= safeLength
      ? execNative(native, subject, from)
      : (interpreter ??= interpret(source, pattern))(subject, from);
  return { source, names: pattern.names, exec, test: (subject) => exec(subject) !== undefined };
}
