/** An exchange with no client behind it, for asking what a URL would get. */
import type { Config } from '../config/config.ts';
import { canonicalAddress, splitHostAndPort } from '../text/address.ts';
import { type Bytes, fromUnicode, lowerCase } from '../text/bytes.ts';
import { percentEncode } from '../text/escape.ts';
import { Table } from '../text/table.ts';
import { type Connection, Exchange } from './exchange.ts';
import { configuredName } from './self.ts';

export interface ExchangeOptions {
  readonly method?: string;
  readonly headers?: Readonly<Record<string, string>>;
  /** The client's IP address. The default is 127.0.0.1. */
  readonly client?: string;
}

/** Nobody has asked for it, so it must start no program. */
export class ImaginedExchange extends Exchange {
  /** The programs that a real exchange would have run. If there is one, the answer is not the real one. */
  readonly withheld: Bytes[] = [];

  /** The finer clock takes milliseconds to load. */
  protected override readClock(now: number): number {
    return now * 1000;
  }
}

/** Whether the program at `path` must not be started for `exchange`, which then keeps a note of it. */
export function withholdsProgram(exchange: Exchange, path: Bytes): boolean {
  if (!(exchange instanceof ImaginedExchange)) return false;
  exchange.withheld.push(path);
  return true;
}

/**
 * `url` is a full URL or a path. It is not normalised here: how the server reads it is part of the answer.
 * `connection` corrects what is otherwise concluded from the URL.
 */
export function imaginedExchange(
  config: Config,
  url: string,
  options: ExchangeOptions,
  connection?: Partial<Connection>,
): ImaginedExchange {
  const { method = 'GET', headers: given = {}, client = '127.0.0.1' } = options;
  const [, scheme = 'http', host = configuredName(config.mainServer), path = ''] =
    /^(?:(https?):\/\/([^/?#]*))?([^#]*)/i.exec(fromUnicode(url)) ?? [];
  const headers = Table.from(Object.entries(given).map(([name, value]) => [name, fromUnicode(value)]));
  if (!headers.has('Host')) headers.set('Host', host);
  const authority = splitHostAndPort(host);
  const isTls = lowerCase(scheme) === 'https';
  return new ImaginedExchange(
    {
      remoteAddress: canonicalAddress(client),
      remotePort: 0,
      localAddress: '127.0.0.1',
      localPort: authority?.port ?? (isTls ? 443 : 80),
      tls: isTls ? { serverName: authority?.host, protocol: 'TLSv1.3', cipher: 'TLS_AES_256_GCM_SHA384' } : undefined,
      ...connection,
    },
    {
      method,
      target: percentEncode(path.startsWith('/') ? path : `/${path}`, /[^!-~]/g),
      protocol: 'HTTP/1.1',
      headers,
    },
  );
}
