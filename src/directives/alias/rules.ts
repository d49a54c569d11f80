import type { Named } from '../../request/precedents.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Regex } from '../../text/pcre/regex.ts';

/** What the first argument of `Alias`, `Redirect` and their kin selects. */
export type Selector = Bytes | Regex;

/** What follows `prefix` in `uri`, if it ends at a segment's end there. A run of slashes matches any other run. */
export function afterPrefix(uri: Bytes, prefix: Bytes): Bytes | undefined {
  let at = 0;
  for (let index = 0; index < prefix.length; index++) {
    if (prefix[index] === '/' && prefix[index - 1] === '/') continue;
    if (prefix[index] !== uri[at++]) return undefined;
    if (prefix[index] === '/') while (uri[at] === '/') at++;
  }
  return prefix.endsWith('/') || at === uri.length || uri[at] === '/' ? uri.slice(at) : undefined;
}

const selects = (selector: Selector, uri: Bytes): boolean =>
  typeof selector === 'string' ? afterPrefix(uri, selector) !== undefined : selector.test(uri);

const firstSelecting = <Rule extends { readonly selector: Selector }>(
  { uri }: Named,
  rules: readonly Rule[],
): Rule | undefined => rules.find(({ selector }) => selects(selector, uri));

/** All of `rules`; for a shared sub-request only the first that applies, since trying one would single it out. */
export function rulesToTry<Rule extends { readonly selector: Selector }>(
  request: Request,
  rules: readonly Rule[],
): readonly Rule[] {
  if (!request.share || rules.length === 0) return rules;
  const first = request.ask(firstSelecting, rules);
  return first ? [first] : [];
}
