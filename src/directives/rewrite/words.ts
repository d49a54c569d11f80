/** `RewriteRule` and `RewriteCond` split their lines in a way of their own, which leaves backslashes to the pattern. */
import { badWord, DirectiveError } from '../../config/diagnostic.ts';
import { type Bytes, lowerCase, splitOnce, trim } from '../../text/bytes.ts';

/** A quote ends at the next like it, even after a backslash. Outside quotes, a backslash protects a space. */
const WORD = /"([^"]*)"?|'([^']*)'?|(?:\\[ \t-\r]|[^ \t-\r])+/g;

export interface Flag {
  /** In lower case. */
  readonly name: Bytes;
  readonly value: Bytes;
  readonly text: Bytes;
}

function readFlags(list: Bytes): Flag[] {
  if (!list.startsWith('[') || !list.endsWith(']')) throw badWord(list, 'a list of flags such as [NC,L]');
  return list
    .slice(1, -1)
    .split(',')
    .map(trim)
    .map((text) => {
      const [name, value = ''] = splitOnce(text, '=');
      return { name: lowerCase(name), value, text };
    });
}

/** Two words and the flags. Whatever follows the flags is ignored, which lets a comment stand there. */
export function splitLine(line: Bytes, usage: string): [Bytes, Bytes, Flag[]] {
  const words = Array.from(line.matchAll(WORD), (match) => match[1] ?? match[2] ?? match[0]);
  // After a closing quote, the end of the line counts as an empty word.
  const [first, second = /^(["']).*\1$/s.test(line) ? '' : undefined, flags] = words;
  if (first === undefined || second === undefined)
    throw new DirectiveError(`an argument is missing: expected ${usage}`, { code: 'argument-count' });
  return [first, second, flags === undefined ? [] : readFlags(flags)];
}

/** Takes a leading `!` off a pattern. */
export const splitNegation = (text: Bytes): { isNegated: boolean; pattern: Bytes } =>
  text.startsWith('!') ? { isNegated: true, pattern: text.slice(1) } : { isNegated: false, pattern: text };
