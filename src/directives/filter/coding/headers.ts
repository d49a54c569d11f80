/** What the filters that change a response's coding read from its headers, and write to them. */
import type { Request } from '../../../request/request.ts';
import { type Bytes, lowerCase } from '../../../text/bytes.ts';
import type { CodingSettings } from './settings.ts';

export const isIdentity = (coding: Bytes): boolean => /^(identity|7bit|8bit|binary)$/.test(coding);

export const splitCodings = (list: Bytes): Bytes[] => lowerCase(list).match(/[^, \t]+/g) ?? [];

/** A sub-request's content goes into another response, and a part of a file cannot be coded by itself. */
export const isWholeResponse = ({ main, status, headersOut }: Request): boolean =>
  !main && status !== 204 && !headersOut.has('Content-Range');

export function isEncoded({ headersOut, errorHeadersOut, contentEncoding }: Request): boolean {
  const lists = [headersOut.get('Content-Encoding'), errorHeadersOut.get('Content-Encoding'), contentEncoding];
  return lists.some((list) => list !== undefined && !splitCodings(list).every(isIdentity));
}

export function addCoding(request: Request, coding: Bytes): void {
  const { headersOut } = request;
  if (headersOut.get('Content-Encoding') === 'identity') headersOut.delete('Content-Encoding');
  headersOut.append('Content-Encoding', coding);
  if (request.contentEncoding !== undefined) request.contentEncoding = headersOut.get('Content-Encoding');
}

/** Conditions are judged before any filter runs, so a client that sends a suffixed ETag back never gets a 304. */
export function reviseValidators({ headersOut }: Request, policy: CodingSettings['etag'], suffix: Bytes): void {
  headersOut.delete('Content-Length');
  headersOut.delete('Content-MD5');
  const etag = headersOut.get('ETag');
  if (policy === 'remove') headersOut.delete('ETag');
  else if (policy === 'suffix' && etag && etag.length > 2 && etag.endsWith('"'))
    headersOut.set('ETag', `${etag.slice(0, -1)}-${suffix}"`);
}
