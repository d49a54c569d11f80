/** Puts together the headers that go to the client. */
import { type Bytes, equalsIgnoringCase, lowerCase } from '../text/bytes.ts';
import type { Table } from '../text/table.ts';
import { type Body, EMPTY_BODY } from './body.ts';
import { coreSettings } from './core-settings.ts';
import type { Request } from './request.ts';
import { forbidsBody, type Status } from './status.ts';

export interface Reply {
  /** The last of a chain of internal redirects. */
  readonly request: Request;
  readonly status: Status;
  /** Without `Date`, `Server` and the framing headers. */
  readonly headers: Table;
  readonly body: Body;
}

const CONTENT_HEADERS = ['Content-Type', 'Content-Encoding', 'Content-Language', 'Content-Range'];

/** The type as it is sent, with `AddDefaultCharset`. */
export function fullContentType({ contentType, settings }: Request): Bytes | undefined {
  const { defaultCharset } = settings.of(coreSettings);
  if (!contentType) return undefined;
  const takesCharset =
    defaultCharset !== undefined && /text\/(plain|html)/i.test(contentType) && !/charset=/i.test(contentType);
  return takesCharset ? `${contentType}; charset=${defaultCharset}` : contentType;
}

/** Joins the values of `name` and `more` into one list without repeats. */
function mergeTokens(headers: Table, name: Bytes, more: readonly Bytes[] = []): void {
  const tokens = [...headers.getAll(name), ...more].flatMap((value) => value.split(/[, \t]+/)).filter(Boolean);
  const unique = tokens.filter(
    (token, index) => tokens.findIndex((other) => equalsIgnoringCase(other, token)) === index,
  );
  if (unique.length > 0) headers.set(name, unique.join(','));
}

export function toReply(request: Request, body: Body): Reply {
  const { status, contentEncoding, contentLanguages, env } = request;
  const headers = request.errorHeadersOut.copy();
  headers.addAll(request.headersOut);
  if (env.has('force-no-vary')) headers.delete('Vary');
  else if (headers.has('Vary')) mergeTokens(headers, 'Vary');
  const contentType = fullContentType(request);
  if (contentType !== undefined) headers.set('Content-Type', contentType);
  if (contentEncoding !== undefined) headers.set('Content-Encoding', contentEncoding);
  if (contentLanguages.length > 0) mergeTokens(headers, 'Content-Language', contentLanguages.map(lowerCase));
  if (!forbidsBody(status)) return { request, status, headers, body };
  for (const name of CONTENT_HEADERS) headers.delete(name);
  return { request, status, headers, body: EMPTY_BODY };
}
