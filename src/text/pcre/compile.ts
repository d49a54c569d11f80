import type { Bytes } from '../bytes.ts';
import { type Regex, type RegexOptions, RegexSyntaxError } from './regex.ts';

export function compileRegex(source: Bytes, options: RegexOptions = {}): Regex {
  try {
    const pattern = new RegExp(source, options.ignoreCase ? 'gis' : 'gs');
    const exec: Regex['exec'] = (subject, from = 0) => {
      pattern.lastIndex = from;
      const match = pattern.exec(subject);
      return match ? { index: match.index, groups: [...match] } : undefined;
    };
    return { source, names: new Map(), exec, test: (subject) => exec(subject) !== undefined };
  } catch (error) {
    throw new RegexSyntaxError((error as Error).message);
  }
}
