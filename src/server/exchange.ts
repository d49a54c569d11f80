/** From Node's request to ours. */
import type { IncomingMessage } from 'node:http';
import { type Connection, Exchange } from '../request/exchange.ts';
import { canonicalAddress } from '../text/address.ts';
import { Table } from '../text/table.ts';

function headersOf({ rawHeaders }: IncomingMessage): Table {
  const headers = new Table();
  for (let index = 0; index < rawHeaders.length; index += 2)
    headers.append(rawHeaders[index] ?? '', rawHeaders[index + 1] ?? '');
  return headers;
}

/** `localPort` is the port that the configuration is to see, if not the socket's. */
export function exchangeOf(incoming: IncomingMessage, localPort?: number): Exchange {
  const { socket, method = 'GET', url = '/', httpVersion } = incoming;
  const connection: Connection = {
    remoteAddress: canonicalAddress(socket.remoteAddress ?? ''),
    remotePort: socket.remotePort ?? 0,
    localAddress: canonicalAddress(socket.localAddress ?? ''),
    localPort: localPort ?? socket.localPort ?? 0,
  };
  return new Exchange(connection, {
    method,
    target: url,
    protocol: `HTTP/${httpVersion}`,
    headers: headersOf(incoming),
    body: incoming,
  });
}
