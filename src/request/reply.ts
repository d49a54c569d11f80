/** Puts together the headers that go to the client. */
import { type Bytes, lowerCase } from '../text/bytes.ts';
import { formatHttpDate } from '../text/http-date.ts';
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

const NO_CACHE = 'no-cache-by-expiry';

/** Makes the response expire at once, unless it says otherwise. This holds across internal redirects. */
export const forbidCaching = (request: Request): void => request.notes.set(NO_CACHE, '');

const isUncacheable = (request: Request | undefined): boolean =>
  request !== undefined && (request.notes.has(NO_CACHE) || isUncacheable(request.previous));

/** The type as it is sent, with `AddDefaultCharset`. */
export function fullContentType({ contentType, settings }: Request): Bytes | undefined {
  const { defaultCharset } = settings.of(coreSettings);
  if (!contentType) return undefined;
  const takesCharset =
    defaultCharset !== undefined && /text\/(plain|html)/i.test(contentType) && !/charset=/i.test(contentType);
  return takesCharset ? `${contentType}; charset=${defaultCharset}` : contentType;
}

const tokensOf = (values: readonly Bytes[]): Bytes[] => values.flatMap((value) => value.match(/[^, \t]+/g) ?? []);

/** The tokens that are neither repeats nor among `known`, in any letter case. */
function newTokens(tokens: readonly Bytes[], known: readonly Bytes[] = []): Bytes[] {
  const seen = new Set(known.map(lowerCase));
  return tokens.filter((token) => !seen.has(lowerCase(token)) && seen.add(lowerCase(token)));
}

function mergeVary(headers: Table): void {
  const names = newTokens(tokensOf(headers.getAll('Vary')));
  if (names.length > 0) headers.set('Vary', names.join(','));
}

/** The file's languages come first and as they are; a header adds only others. */
function mergeLanguages(headers: Table, languages: readonly Bytes[]): void {
  const others = newTokens(tokensOf([lowerCase(headers.get('Content-Language') ?? '')]), languages);
  headers.set('Content-Language', [...languages, ...others].join(','));
}

export function toReply(request: Request, body: Body): Reply {
  const { status, contentEncoding, contentLanguages, env } = request;
  const headers = request.errorHeadersOut.copy();
  headers.addAll(request.headersOut);
  if (env.has('force-no-vary')) headers.delete('Vary');
  else if (headers.has('Vary')) mergeVary(headers);
  if (isUncacheable(request) && !headers.has('Expires')) headers.set('Expires', formatHttpDate(request.exchange.time));
  if (forbidsBody(status)) return { request, status, headers, body: EMPTY_BODY };

  const contentType = fullContentType(request);
  if (contentType !== undefined) headers.set('Content-Type', contentType);
  if (contentEncoding !== undefined) headers.set('Content-Encoding', contentEncoding);
  if (contentLanguages.length > 0) mergeLanguages(headers, contentLanguages);
  return { request, status, headers, body };
}
