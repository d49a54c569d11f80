/** The `%` items of `ErrorLogFormat`. */
import { Suspension } from '../../request/exchange.ts';
import { type LogEntry, microtime } from '../../request/log.ts';
import type { Request } from '../../request/request.ts';
import { configuredName, serverName } from '../../request/self.ts';
import { bracketed } from '../../text/address.ts';
import type { Bytes } from '../../text/bytes.ts';
import { compileStrftime } from '../../text/strftime.ts';
import { logIdOf } from './ids.ts';

/** Its text is not yet escaped. */
export type ErrorItem = (entry: LogEntry) => Bytes | undefined;

const ofRequest =
  (read: (request: Request) => Bytes | undefined): ErrorItem =>
  ({ request }) =>
    request && read(request);

const endpoint = (flags: Bytes, address: Bytes, port: number): Bytes =>
  `${flags.includes('b') ? bracketed(address) : address}:${port}`;

function time(flags: Bytes): ErrorItem {
  if (flags.startsWith('%')) {
    const format = compileStrftime(flags);
    return () => format(Date.now());
  }
  const isCompact = flags.includes('c');
  const digits = flags.includes('u') ? 6 : flags.includes('m') ? 3 : 0;
  const start = compileStrftime(isCompact ? '%F %T' : '%a %b %d %T');
  const end = compileStrftime((isCompact ? '' : ' %Y') + (flags.includes('z') ? ' %z' : ''));
  return () => {
    const now = microtime();
    const fraction = digits === 0 ? '' : `.${String(now).slice(-6).slice(0, digits)}`;
    return start(now / 1000) + fraction + end(now / 1000);
  };
}

/** An error is written at once, so it cannot wait for `UseCanonicalName DNS`. */
function nameInUse({ request, server }: LogEntry): Bytes | undefined {
  try {
    return request && serverName(request);
  } catch (error) {
    if (error instanceof Suspension) return configuredName(server);
    throw error;
  }
}

const nothing = (): ErrorItem => () => undefined;
const processId = (): ErrorItem => () => String(process.pid);

/** Each takes what stands in the item's braces. */
export const ERROR_ITEMS: Readonly<Record<string, (argument: Bytes) => ErrorItem>> = {
  a: (flags) =>
    ofRequest(({ clientAddress, exchange: { connection } }) => {
      const address = flags.includes('c') ? connection.remoteAddress : clientAddress;
      // A proxy that names the client does not name its port.
      return endpoint(flags, address, address === connection.remoteAddress ? connection.remotePort : 0);
    }),
  A: (flags) =>
    ofRequest(({ exchange: { connection } }) => endpoint(flags, connection.localAddress, connection.localPort)),
  e: (name) => ofRequest(({ env }) => env.get(name)),
  E: nothing,
  F: nothing,
  i: (name) => ofRequest(({ headersIn }) => headersIn.get(name)),
  k: () => ofRequest(({ exchange }) => String(exchange.earlierRequests)),
  l: () => (entry) => entry.level,
  L: (kind) =>
    kind === 'C' ? nothing() : ofRequest(({ exchange }) => logIdOf(kind === 'c' ? exchange.connection : exchange)),
  m: () => (entry) => entry.module,
  M: () => (entry) => entry.message,
  n: (name) => ofRequest(({ notes }) => notes.get(name)),
  P: processId,
  t: time,
  T: processId,
  v: () => (entry) => configuredName(entry.server),
  V: () => nameInUse,
};
