/** Apache's side: requests to one origin. No redirect is followed. */
import type { Socket } from 'node:net';
import type { Dispatcher } from 'undici';
import { streamBody } from '../../request/body.ts';
import { canonicalAddress } from '../../text/address.ts';
import { type Bytes, fromUnicode } from '../../text/bytes.ts';
import { Table } from '../../text/table.ts';
import { type Answer, type Method, NoAnswer } from './answer.ts';
import { readPage } from './page.ts';

/** The two ends of a connection, as this machine sees them. */
export interface Route {
  readonly clientAddress: Bytes;
  readonly serverAddress: Bytes;
}

export interface RemoteOptions {
  readonly headers: Readonly<Record<string, string>>;
  readonly concurrency: number;
  /** In seconds, for the whole of one answer. */
  readonly timeout: number;
}

export interface Remote {
  readonly route: Route;
  /** `path` is sent as it is. Rejects with a `NoAnswer`. */
  readonly ask: (method: Method, path: Bytes) => Promise<Answer>;
  close(): Promise<void>;
}

function reasonFor(error: unknown): Bytes {
  if (error instanceof AggregateError) return reasonFor(error.errors[0]);
  if (error instanceof NoAnswer) return error.message;
  const { code = '', message } = error as NodeJS.ErrnoException;
  const isUntrusted = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code);
  return fromUnicode(message) + (isUntrusted ? ' (to trust it, name its file in NODE_EXTRA_CA_CERTS)' : '');
}

async function read(
  { statusCode: status, headers: fields, body }: Dispatcher.ResponseData,
  method: Method,
): Promise<Answer> {
  const headers = Table.from(
    Object.entries(fields).flatMap(([name, values = []]) => [values].flat().map((value) => [name, value] as const)),
  );
  if (method === 'GET' && status === 200) return { status, headers, page: await readPage(streamBody(body), headers) };
  await body.dump();
  return { status, headers, page: undefined };
}

async function send(pool: Dispatcher, method: Method, path: Bytes, options: RemoteOptions): Promise<Answer> {
  const signal = AbortSignal.timeout(options.timeout * 1000);
  const headers = Object.entries(options.headers).flat().map(fromUnicode);
  try {
    // undici would close the connection after each HEAD.
    return await read(await pool.request({ method, path, headers, signal, reset: false }), method);
  } catch (error) {
    const reason = signal.aborted ? `no whole answer within ${options.timeout} s (--timeout)` : reasonFor(error);
    throw new NoAnswer(`from Apache: ${reason}`);
  }
}

const routeOf = ({ localAddress = '', remoteAddress = '' }: Socket): Route => ({
  clientAddress: canonicalAddress(localAddress),
  serverAddress: canonicalAddress(remoteAddress),
});

/** Sends a first HEAD, which shows the route, and after which undici has read all of its own files. */
export async function reachRemote(url: URL, options: RemoteOptions): Promise<Remote> {
  const { buildConnector, Pool } = await import('undici');
  const openSocket = buildConnector({ timeout: options.timeout * 1000 });
  let route: Route = { clientAddress: '', serverAddress: '' };
  const pool = new Pool(url.origin, {
    connections: options.concurrency,
    headersTimeout: 0,
    bodyTimeout: 0,
    connect: (target, done) =>
      openSocket(target, (...result) => {
        if (result[1]) route = routeOf(result[1]);
        done(...result);
      }),
  });
  const ask: Remote['ask'] = (method, path) => send(pool, method, path, options);
  await ask('HEAD', url.pathname);
  return { route, ask, close: () => pool.destroy() };
}
