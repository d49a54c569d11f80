/** An exchange with no client behind it, for asking what a URL would get. */
import type { Config } from '../config/config.ts';
import { canonicalAddress, splitHostAndPort } from '../text/address.ts';
import { fromUnicode, lowerCase } from '../text/bytes.ts';
import { percentEncode } from '../text/escape.ts';
import { Table } from '../text/table.ts';
import { Exchange } from './exchange.ts';
import { configuredName } from './self.ts';

export interface ExchangeOptions {
  readonly method?: string;
  readonly headers?: Readonly<Record<string, string>>;
  /** The client's IP address. The default is 127.0.0.1. */
  readonly client?: string;
}

/** `url` is a full URL or a path. It is not normalised here: how the server reads it is part of the answer. */
export function imaginedExchange(config: Config, url: string, options: ExchangeOptions): Exchange {
  const { method = 'GET', headers: given = {}, client = '127.0.0.1' } = options;
  const [, scheme = 'http', host = configuredName(config.mainServer), path = ''] =
    /^(?:(https?):\/\/([^/?#]*))?([^#]*)/i.exec(fromUnicode(url)) ?? [];
  const headers = Table.from(Object.entries(given).map(([name, value]) => [name, fromUnicode(value)]));
  if (!headers.has('Host')) headers.set('Host', host);
  const authority = splitHostAndPort(host);
  const isTls = lowerCase(scheme) === 'https';
  return new Exchange(
    {
      remoteAddress: canonicalAddress(client),
      remotePort: 0,
      localAddress: '127.0.0.1',
      localPort: authority?.port ?? (isTls ? 443 : 80),
      tls: isTls ? { serverName: authority?.host, protocol: 'TLSv1.3', cipher: 'TLS_AES_256_GCM_SHA384' } : undefined,
    },
    {
      method,
      target: percentEncode(path.startsWith('/') ? path : `/${path}`, /[^!-~]/g),
      protocol: 'HTTP/1.1',
      headers,
    },
  );
}
