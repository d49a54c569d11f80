/** The `%` items of mod_log_config. */
import { findChoice } from '../../config/args.ts';
import { clientHostName } from '../../request/dns.ts';
import type { Sent } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { mediaTypeOf } from '../../request/run.ts';
import { configuredName, configuredPort, defaultPort, serverName } from '../../request/self.ts';
import { type Bytes, equalsIgnoringCase, splitOnce, trim } from '../../text/bytes.ts';
import { escapeLogField } from '../../text/escape.ts';
import { processSettings } from '../core/process.ts';
import type { LogItem, LogValue } from './format.ts';
import { logIdOf } from './ids.ts';
import { duration, requestTime } from './time-items.ts';

/** An item that takes no argument. */
export const plainItem = (value: LogValue): LogItem => ({ compile: () => value });

const CONNECTION_MARKS = { aborted: 'X', kept: '+', closed: '-' };

const addressOf = (request: Request, flag: Bytes): Bytes =>
  flag === 'c' ? request.exchange.connection.remoteAddress : request.clientAddress;

function cookieOf(request: Request, wanted: Bytes): Bytes | undefined {
  for (const pair of request.headersIn.get('Cookie')?.split(';') ?? []) {
    const [name, value] = splitOnce(pair, '=');
    if (value && equalsIgnoringCase(trim(name), wanted)) return trim(value);
  }
  return undefined;
}

function responseHeader(name: Bytes): LogValue {
  if (equalsIgnoringCase(name, 'Content-Type')) return (_, { headers }) => mediaTypeOf(headers.get(name)) || undefined;
  if (equalsIgnoringCase(name, 'Set-Cookie')) return (_, { headers }) => headers.getAll(name).join(', ') || undefined;
  return (_, { headers }) => headers.get(name);
}

const PORTS: Readonly<Record<string, LogValue>> = {
  canonical: (request) => configuredPort(request.server) ?? defaultPort(request),
  local: ({ exchange }) => exchange.connection.localPort,
  remote: ({ exchange }) => exchange.connection.remotePort,
};

/** Requests are served by the main thread, whose id is that of the process. */
const PROCESS_IDS: Readonly<Record<string, LogValue>> = {
  pid: () => process.pid,
  tid: () => process.pid,
  hextid: () => process.pid.toString(16),
};

/** An unknown word is logged in place of the value. */
const oneOfValues = (values: Readonly<Record<string, LogValue>>, usual: Bytes): LogItem => ({
  compile: (word) => findChoice(values, word || usual) ?? (() => word),
});

function requestLine({ exchange }: Request): Bytes {
  const { method, target, protocol, line } = exchange.message;
  const text = line ?? (protocol === 'HTTP/0.9' ? `${method} ${target}` : `${method} ${target} ${protocol}`);
  // A password in an absolute target stays out of the log.
  return text.replace(/^(\S+ \w+:\/\/[^/:@ ]*:)[^/@ ]*@/, '$1XXXXXXXX@');
}

/** Apache counts a request only if its connection is kept or has reached the limit, so a last one repeats the number. */
function keepAliveCount({ exchange: { earlierRequests, message }, server }: Request, { connection }: Sent): number {
  const isCounted =
    connection !== 'closed' ||
    message.protocol === 'HTTP/2.0' ||
    earlierRequests === server.settings.of(processSettings).maxKeepAliveRequests;
  return isCounted ? earlierRequests : Math.max(0, earlierRequests - 1);
}

export const LOG_ITEMS: Readonly<Record<string, LogItem>> = {
  a: { compile: (flag) => (request) => addressOf(request, flag) },
  A: plainItem(({ exchange }) => exchange.connection.localAddress),
  b: plainItem((_, { bodyBytes }) => bodyBytes || undefined),
  B: plainItem((_, { bodyBytes }) => bodyBytes),
  C: { compile: (name) => (request) => cookieOf(request, name) },
  D: { compile: () => duration('us') },
  e: { compile: (name) => (request) => request.env.get(name) },
  f: plainItem(({ filename }) => filename || undefined),
  h: { compile: (flag) => (request) => clientHostName(request, addressOf(request, flag)) ?? addressOf(request, flag) },
  H: plainItem(({ exchange }) => exchange.message.protocol),
  i: { compile: (name) => (request) => request.headersIn.get(name) },
  k: plainItem(keepAliveCount),
  l: plainItem(() => undefined),
  L: { compile: (flag) => (request) => logIdOf(flag === 'c' ? request.exchange.connection : request.exchange) },
  m: plainItem(({ method }) => method),
  n: { compile: (name) => (request) => request.notes.get(name) },
  o: { compile: responseHeader },
  p: oneOfValues(PORTS, 'canonical'),
  P: oneOfValues(PROCESS_IDS, 'pid'),
  q: plainItem(({ search }) => search),
  r: plainItem(requestLine),
  R: { ...plainItem(({ handler }) => handler), readsFirst: true },
  s: { ...plainItem(({ status }) => status), readsFirst: true },
  t: { compile: requestTime, isVerbatim: true },
  T: { compile: duration },
  u: { ...plainItem(({ user }) => (user === '' ? '""' : user && escapeLogField(user))), isVerbatim: true },
  U: { ...plainItem(({ uri }) => uri), readsFirst: true },
  v: plainItem(({ server }) => configuredName(server)),
  V: plainItem(serverName),
  X: plainItem((_, { connection }) => CONNECTION_MARKS[connection]),
  '^ti': { compile: (name) => (_, sent) => sent.trailersIn.get(name) },
  // No response has trailers.
  '^to': plainItem(() => undefined),
};
