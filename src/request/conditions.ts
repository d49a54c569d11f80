/** Conditional requests, judged against the validators that the handler has set. */
import { type Bytes, trim } from '../text/bytes.ts';
import { formatHttpDate, parseHttpDate } from '../text/http-date.ts';
import { ruleMethod } from './methods.ts';
import type { Request } from './request.ts';
import { isSuccess, type Status } from './status.ts';

/** A date this recent may hide a second change, so it is not trusted to join ranges. */
const WEAK_DATE_SECONDS = 60;

const CONDITIONS = ['if-none-match', 'if-modified-since', 'if-match', 'if-unmodified-since'];
const UNCONDITIONAL_NOTE = 'unconditional';

/** For content that its file's validators do not describe. */
export const makeUnconditional = (request: Request): void => request.notes.set(UNCONDITIONAL_NOTE, '');

const now = (request: Request): number => Math.floor(request.exchange.time / 1000);

const lastModified = (request: Request): number | undefined => parseHttpDate(request.headersOut.get('Last-Modified'));

/** `modified` is in microseconds. A date in the future is sent as now. */
export function setLastModified(request: Request, modified: number): void {
  request.headersOut.set('Last-Modified', formatHttpDate(Math.min(modified / 1000, request.exchange.time)));
}

const withoutWeakness = (tag: Bytes): Bytes => tag.replace(/^W\//, '');

/** The tags of a list, up to the first item that is not a tag of the wanted strength. */
function readTags(list: Bytes, comparison: 'strong' | 'weak'): Bytes[] {
  const items = (list.match(/(?:"[^"]*"?|[^,])+/g) ?? []).map(trim).filter(Boolean);
  const tags = comparison === 'weak' ? items.map(withoutWeakness) : items;
  const end = tags.findIndex((tag) => !tag.startsWith('"'));
  return end === -1 ? tags : tags.slice(0, end);
}

function listsETag(request: Request, list: Bytes, comparison: 'strong' | 'weak'): boolean {
  if (list.startsWith('*')) return true;
  const etag = request.headersOut.get('ETag');
  return (
    etag !== undefined && readTags(list, comparison).includes(comparison === 'weak' ? withoutWeakness(etag) : etag)
  );
}

function failsPrecondition(request: Request, modified: number | undefined): boolean {
  const ifMatch = request.headersIn.get('If-Match');
  if (ifMatch !== undefined) return !listsETag(request, ifMatch, 'strong');
  // The first second of 1970 is Apache's "no date".
  const since = parseHttpDate(request.headersIn.get('If-Unmodified-Since')) ?? 0;
  return since !== 0 && (modified ?? since) > since;
}

/** Once Apache has judged one of these headers it sends the content, whichever way that went. */
const rulesOutNotModified = ({ headersIn }: Request): boolean =>
  (headersIn.has('If-Unmodified-Since') && !headersIn.has('If-Match')) ||
  (headersIn.has('If-Range') && headersIn.has('Range'));

function clientIsCurrent(request: Request, modified: number | undefined, isGet: boolean): boolean {
  const wantsRange = request.headersIn.has('Range');
  const ifNoneMatch = request.headersIn.get('If-None-Match');
  if (ifNoneMatch !== undefined) return listsETag(request, ifNoneMatch, isGet && !wantsRange ? 'weak' : 'strong');
  const since = parseHttpDate(request.headersIn.get('If-Modified-Since'));
  if (!isGet || since === undefined || modified === undefined || since < modified || since > now(request)) return false;
  return !wantsRange || now(request) >= modified + WEAK_DATE_SECONDS;
}

/**
 * 304 or 412 if the request's conditions say so. Sub-requests and error documents are never conditional.
 * `changed`, in microseconds, stands in for `Last-Modified`.
 */
export function checkConditions(request: Request, changed?: number): Status | undefined {
  if (request.main || !isSuccess(request.status) || request.notes.has(UNCONDITIONAL_NOTE)) return undefined;
  if (!CONDITIONS.some((name) => request.headersIn.has(name))) return undefined;
  const modified = changed === undefined ? lastModified(request) : Math.floor(changed / 1_000_000);
  if (failsPrecondition(request, modified)) return 412;
  const isGet = ruleMethod(request.method) === 'GET';
  if (!clientIsCurrent(request, modified, isGet)) return undefined;
  if (!isGet) return 412;
  return rulesOutNotModified(request) ? undefined : 304;
}

/** Whether `If-Range`, if there is one, still describes the content. */
export function rangeStillApplies(request: Request): boolean {
  const ifRange = request.headersIn.get('If-Range');
  if (ifRange === undefined) return true;
  if (ifRange.startsWith('"')) return ifRange === request.headersOut.get('ETag');
  const modified = lastModified(request);
  return modified !== undefined && modified === parseHttpDate(ifRange) && now(request) >= modified + WEAK_DATE_SECONDS;
}
