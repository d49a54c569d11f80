/** Our side: the pipeline, with no socket, no log file and no program. */
import type { Config } from '../../config/config.ts';
import { collect } from '../../request/body.ts';
import type { Exchange } from '../../request/exchange.ts';
import { type ImaginedExchange, imaginedExchange } from '../../request/imagined.ts';
import type { Reply } from '../../request/reply.ts';
import { respond } from '../../request/respond.ts';
import { createSite } from '../../request/site.ts';
import { withValidHeaders } from '../../server/send.ts';
import { type Bytes, fromUnicode } from '../../text/bytes.ts';
import { formatHttpDate } from '../../text/http-date.ts';
import { type Answer, MAX_PAGE_BYTES, type Method, NoAnswer } from './answer.ts';
import type { Arrival } from './arrival.ts';
import { readPage } from './page.ts';

export interface LocalAnswer extends Answer {
  /** What the URL led to. */
  readonly kind: 'file' | 'directory' | undefined;
  /** A program that was not run, so that this is not the real answer. */
  readonly withheld: Bytes | undefined;
  /** What would have gone to the error log. */
  readonly logged: readonly Bytes[];
}

/** Rejects with a `NoAnswer`. */
export type AskLocal = (method: Method, path: Bytes) => Promise<LocalAnswer>;

async function read(reply: Reply, exchange: ImaginedExchange): Promise<Omit<LocalAnswer, 'logged'>> {
  const { request, status, body } = reply;
  const kind = request.kind;
  const headers = reply.headers.copy();
  headers.set('Date', formatHttpDate(exchange.time));
  if (body.length !== undefined) headers.set('Content-Length', String(body.length));
  const isPage = exchange.message.method === 'GET' && status === 200 && kind !== 'file';
  const page = isPage ? await readPage(body, headers) : undefined;
  // Whether a parsed page has an #exec shows only as it is made.
  if (!isPage && body.length === undefined) await collect(body, MAX_PAGE_BYTES);
  const isPlain = kind === 'file' || kind === 'directory';
  return { status, headers, page, kind: isPlain ? kind : undefined, withheld: exchange.withheld[0] };
}

/** `headers` include `Host`. */
export async function openLocal(
  config: Config,
  { isTls, ...connection }: Arrival,
  headers: Readonly<Record<string, string>> & { readonly host: string },
): Promise<AskLocal> {
  const logs = new WeakMap<Exchange, Bytes[]>();
  const site = await createSite(config, ({ request, message }) => request && logs.get(request.exchange)?.push(message));
  const origin = `${isTls ? 'https' : 'http'}://${headers.host}`;
  return async (method, path) => {
    const exchange = imaginedExchange(config, origin + path, { method, headers }, connection);
    const logged: Bytes[] = [];
    logs.set(exchange, logged);
    try {
      return { ...(await read(withValidHeaders(await respond(site, exchange)), exchange)), logged };
    } catch (error) {
      throw new NoAnswer(`from htindex: ${fromUnicode((error as Error).message)}`);
    } finally {
      exchange.end();
    }
  };
}
