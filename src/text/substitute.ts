import type { Bytes } from './bytes.ts';
import type { RegexMatch } from './pcre/regex.ts';

/** Apache's limit too. Without one, a few rules that each feed the next could fill the memory. */
export const MAX_SUBSTITUTION_BYTES = 64 * 1024;

/** Fills `$0` to `$9` in `template` from a match. A backslash makes the next character literal. */
export function substituteGroups(template: Bytes, { groups }: Pick<RegexMatch, 'groups'>): Bytes {
  let filled = 0;
  return template.replace(/\\(.)|\$(\d)/gs, (_, escaped?: Bytes, digit?: string) => {
    const text = escaped ?? groups[Number(digit)] ?? '';
    filled += text.length;
    if (filled > MAX_SUBSTITUTION_BYTES)
      throw new Error(`filling in $0 to $9 gives over ${MAX_SUBSTITUTION_BYTES} bytes`);
    return text;
  });
}
