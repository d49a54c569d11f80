/** How an HTTP/1 response ends, and whether its connection goes on. */
import { processSettings } from '../directives/core/process.ts';
import type { Reply } from '../request/reply.ts';
import { forbidsBody, reasonPhrase, type Status } from '../request/status.ts';
import { type Bytes, lowerCase, trim } from '../text/bytes.ts';
import type { Table } from '../text/table.ts';

const CLOSING_STATUSES = new Set([400, 408, 411, 413, 414, 500, 501, 503]);

/** Where Apache keeps an older wording than Node. */
const PHRASES: Readonly<Record<Status, string>> = {
  413: 'Request Entity Too Large',
  414: 'Request-URI Too Long',
  416: 'Requested Range Not Satisfiable',
};

export const statusLinePhrase = (status: Status): string => PHRASES[status] ?? reasonPhrase(status);

function connectionTokens(headers: Table): Bytes[] {
  const value = headers.get('Connection');
  return value === undefined ? [] : lowerCase(value).split(',').map(trim);
}

/** How many more requests the connection may carry after this one. */
function requestsLeft({ request }: Reply): number {
  const { keepAlive, maxKeepAliveRequests } = request.server.settings.of(processSettings);
  if (!keepAlive || request.env.has('nokeepalive')) return 0;
  return maxKeepAliveRequests > 0 ? maxKeepAliveRequests - request.exchange.earlierRequests : Infinity;
}

/** Adds the framing headers, and returns whether the connection is kept. */
export function frame(reply: Reply, headers: Table, mayKeep: boolean): boolean {
  const { request, status, body } = reply;
  const { message } = request.exchange;
  const isModern = message.protocol >= 'HTTP/1.1' && !request.env.has('downgrade-1.0');
  const isDelimited = body.length !== undefined || forbidsBody(status) || message.method === 'HEAD';
  const asked = connectionTokens(message.headers);
  const left = requestsLeft(reply);
  const isKept =
    mayKeep &&
    left > 0 &&
    (isModern || (isDelimited && asked.includes('keep-alive'))) &&
    !CLOSING_STATUSES.has(status) &&
    !asked.includes('close') &&
    !connectionTokens(headers).includes('close');

  if (!isKept) headers.set('Connection', 'close');
  else if (asked.includes('keep-alive')) {
    const seconds = Math.floor(request.server.settings.of(processSettings).keepAliveMilliseconds / 1000);
    headers.set('Keep-Alive', `timeout=${seconds}${left === Infinity ? '' : `, max=${left}`}`);
    headers.append('Connection', 'Keep-Alive');
  }
  if (isModern && !isDelimited) headers.set('Transfer-Encoding', 'chunked');
  return isKept;
}
