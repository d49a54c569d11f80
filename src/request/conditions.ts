/** Conditional requests, judged against the validators that the handler has set. */
import type { Bytes } from '../text/bytes.ts';
import { formatHttpDate, parseHttpDate } from '../text/http-date.ts';
import { ruleMethod } from './methods.ts';
import type { Request } from './request.ts';
import { isSuccess, type Status } from './status.ts';

/** A date this recent may hide a second change, so it is not trusted to join ranges. */
const WEAK_DATE_SECONDS = 60;

const now = (request: Request): number => Math.floor(request.exchange.time / 1000);

const lastModified = (request: Request): number | undefined => parseHttpDate(request.headersOut.get('Last-Modified'));

/** `modified` is in microseconds. A date in the future is sent as now. */
export function setLastModified(request: Request, modified: number): void {
  request.headersOut.set('Last-Modified', formatHttpDate(Math.min(modified / 1000, request.exchange.time)));
}

function listsETag(request: Request, list: Bytes, comparison: 'strong' | 'weak'): boolean {
  if (list.startsWith('*')) return true;
  const etag = request.headersOut.get('ETag');
  if (etag === undefined) return false;
  const listed: Bytes[] = list.match(/(W\/)?"[^"]*"/g) ?? [];
  if (comparison === 'strong') return !etag.startsWith('W/') && listed.includes(etag);
  return listed.some((tag) => tag.replace(/^W\//, '') === etag.replace(/^W\//, ''));
}

function failsPrecondition(request: Request): boolean {
  const ifMatch = request.headersIn.get('If-Match');
  if (ifMatch !== undefined) return !listsETag(request, ifMatch, 'strong');
  const since = parseHttpDate(request.headersIn.get('If-Unmodified-Since'));
  return since !== undefined && (lastModified(request) ?? since) > since;
}

function clientIsCurrent(request: Request, isGet: boolean): boolean {
  const wantsRange = request.headersIn.has('Range');
  const ifNoneMatch = request.headersIn.get('If-None-Match');
  if (ifNoneMatch !== undefined) return listsETag(request, ifNoneMatch, isGet && !wantsRange ? 'weak' : 'strong');
  const since = parseHttpDate(request.headersIn.get('If-Modified-Since'));
  const modified = since === undefined ? undefined : lastModified(request);
  if (!isGet || since === undefined || modified === undefined || since < modified || since > now(request)) return false;
  return !wantsRange || now(request) >= modified + WEAK_DATE_SECONDS;
}

/** 304 or 412 if the request's conditions say so. Sub-requests and error documents are never conditional. */
export function checkConditions(request: Request): Status | undefined {
  if (request.main || !isSuccess(request.status)) return undefined;
  if (failsPrecondition(request)) return 412;
  const isGet = ruleMethod(request.method) === 'GET';
  return clientIsCurrent(request, isGet) ? (isGet ? 304 : 412) : undefined;
}

/** Whether `If-Range`, if there is one, still describes the content. */
export function rangeStillApplies(request: Request): boolean {
  const ifRange = request.headersIn.get('If-Range');
  if (ifRange === undefined) return true;
  if (ifRange.startsWith('"')) return ifRange === request.headersOut.get('ETag');
  const modified = lastModified(request);
  return modified !== undefined && modified === parseHttpDate(ifRange) && now(request) >= modified + WEAK_DATE_SECONDS;
}
