import type { Bytes } from './bytes.ts';
import type { RegexMatch } from './pcre/regex.ts';

/** Fills `$0` to `$9` in `template` from a match. A backslash makes the next character literal. */
export function substituteGroups(template: Bytes, { groups }: RegexMatch): Bytes {
  return template.replace(
    /\\(.)|\$(\d)/gs,
    (_, escaped?: Bytes, digit?: string) => escaped ?? groups[Number(digit)] ?? '',
  );
}
