/** Puts a rule's substitution in the place of the request's path and query. */
import type { Request } from '../../request/request.ts';
import { selfUrl } from '../../request/self.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { RuleFlags } from './flags.ts';
import { type Pass, Refusal } from './pass.ts';
import type { Substitution } from './rule.ts';
import { expand } from './template.ts';
import { isUrl, localPathOf, takesNoQuery } from './url.ts';

/** A client must not cut the new path short with a `%3F`, so the mark that starts the query has to be the rule's own. */
export function expandSubstitution({ template, queryMark }: Substitution, flags: RuleFlags, pass: Pass): Bytes {
  const marks: boolean[] = [];
  const output = expand(template, pass, (text, piece) => {
    // Apache overlooks a `\?`, although that too starts the query.
    if (typeof piece !== 'object' && text.includes('?')) marks.push(typeof piece === 'string');
  });
  const usesLast = queryMark === 'last' || flags.splitAtLastMark;
  if (marks.at(usesLast ? -1 : 0) === false && !flags.allowEncodedQuery)
    throw new Refusal(403, `the question mark in ${output} is not the rule's own, which needs [UnsafeAllow3F]`);
  return output;
}

/** Moves the query from `output` to the request, and returns the rest. */
function takeQuery(request: Request, output: Bytes, { queryMark }: Substitution, flags: RuleFlags): Bytes {
  const hasNone = queryMark === 'none' || takesNoQuery(output);
  if (hasNone || flags.discardQuery) request.query = undefined;
  const at = queryMark === 'last' ? output.lastIndexOf('?') : output.indexOf('?');
  if (hasNone || at === -1) return output;
  const added = output.slice(at + 1);
  const kept = flags.appendQuery ? (request.query ?? '') : '';
  const query = flags.appendQuery && added !== '' ? `${added}&${kept}` : added + kept;
  request.query = query === '' ? undefined : query.replace(/&$/, '');
  return output.slice(0, at);
}

/** Returns `reduced` for a URL of this server that has become a path. */
export function substitute(
  pass: Pass,
  output: Bytes,
  substitution: Substitution,
  flags: RuleFlags,
): 'url' | 'path' | 'reduced' {
  const { request, directory } = pass;
  const prefix = output.startsWith('/') || isUrl(output) ? '' : (directory ?? '/');
  const target = takeQuery(request, prefix + output, substitution, flags);
  if (flags.discardPathInfo) request.pathInfo = '';

  const isExternal = flags.redirect ?? flags.proxy;
  const localPath = isUrl(target) && !isExternal ? localPathOf(request, target) : undefined;
  request.filename = localPath ?? (isExternal && !isUrl(target) ? selfUrl(request, target) : target);
  if (isUrl(request.filename)) return 'url';

  const keepsSlashes = flags.keepLeadingSlashes ?? substitution.text.startsWith('//');
  if (!keepsSlashes) request.filename = request.filename.replace(/^\/+/, '/');
  return localPath === undefined ? 'path' : 'reduced';
}
