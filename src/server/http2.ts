import http2, { type IncomingHttpHeaders, type ServerHttp2Session, type ServerHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import { finished } from 'node:stream/promises';
import { type Connection, Exchange } from '../request/exchange.ts';
import type { Reply } from '../request/reply.ts';
import type { Site } from '../request/site.ts';
import { type Bytes, lowerCase } from '../text/bytes.ts';
import { Table } from '../text/table.ts';
import { type Channel, sizeOfHeaders, sizeOfMessage, Upload } from './channel.ts';
import { answer } from './handler.ts';
import { identityHeaders } from './send.ts';

const MAX_STREAMS = 100;
const ONLY_IN_HTTP1 = /^(connection|keep-alive|proxy-connection|upgrade|te|http2-settings)$/i;

function headersOf(fields: IncomingHttpHeaders, hasBody: boolean): Table {
  const named = Object.entries(fields).filter(([name]) => !name.startsWith(':'));
  const headers = Table.from(named.map(([name, value]) => [name, [value].flat().join(', ')]));
  if (fields[':authority'] !== undefined) headers.set('Host', fields[':authority']);
  // Modules learn from these two headers that there is a body.
  if (hasBody && !headers.has('Content-Length')) headers.set('Transfer-Encoding', 'chunked');
  return headers;
}

/** Node refuses to repeat many headers, and all but `Set-Cookie` mean the same when joined. */
function toFields(headers: Table): Record<string, Bytes | Bytes[]> {
  const names = Array.from(headers, ([name]) => lowerCase(name)).filter((name) => !ONLY_IN_HTTP1.test(name));
  return Object.fromEntries(
    names.map((name) => [name, name === 'set-cookie' ? headers.getAll(name) : headers.getAll(name).join(', ')]),
  );
}

class Http2Channel implements Channel {
  readonly exchange: Exchange;
  private readonly upload: Upload;
  private headBytes = 0;

  constructor(
    readonly output: ServerHttp2Stream,
    fields: IncomingHttpHeaders,
    connection: Connection,
  ) {
    const { ':method': method = 'GET', ':path': target = '/' } = fields;
    const headers = headersOf(fields, !output.endAfterHeaders);
    this.upload = new Upload(output);
    if (fields.expect === '100-continue' && !output.closed) output.additionalHeaders({ ':status': 100 });
    // Apache logs each stream as the second request of a connection of its own, which then closes.
    this.exchange = new Exchange(connection, { method, target, protocol: 'HTTP/2.0', headers, body: this.upload }, 1);
    // A stream that the client resets is logged as aborted, and is no fault of the server.
    output.on('error', () => undefined).once('finish', () => output.resume());
  }

  /** Some clients wait for ever if the answer ends while they are still sending. */
  async discardBody(): Promise<boolean> {
    if (!this.output.endAfterHeaders && !this.upload.isTouched)
      await finished(this.output.resume(), { writable: false }).catch(() => undefined);
    return true;
  }

  writeHead(reply: Reply, headers: Table): void {
    const all = Table.from([...identityHeaders(reply), ...headers]);
    this.headBytes = sizeOfHeaders(all);
    if (!this.output.closed) this.output.respond({ ...toFields(all), ':status': reply.status });
  }

  /** Headers are counted as text: what they weigh once compressed is not known for one stream. */
  outcome(bodyBytes: number): ReturnType<Channel['outcome']> {
    return {
      connection: this.output.aborted || this.output.rstCode ? 'aborted' : 'closed',
      wireBytesIn: sizeOfMessage(this.exchange.message),
      wireBytesOut: this.headBytes + bodyBytes,
      trailersIn: new Table(),
    };
  }
}

/** Speaks HTTP/2 on sockets that a listener hands over. */
export class Http2Sessions {
  private readonly server = http2.createServer({ settings: { maxConcurrentStreams: MAX_STREAMS } });
  private readonly sessions = new Set<ServerHttp2Session>();

  constructor(
    private readonly site: Site,
    private readonly idleMilliseconds: number,
  ) {}

  accept(socket: Socket, connection: Connection): void {
    this.server.once('session', (session) => {
      this.sessions.add(session.once('close', () => this.sessions.delete(session)));
      session.setTimeout(this.idleMilliseconds, () => session.destroy());
      session.on('stream', (stream, fields) => void answer(this.site, new Http2Channel(stream, fields, connection)));
    });
    this.server.emit('connection', socket);
  }

  /** Lets the running streams finish. */
  close(): void {
    for (const session of this.sessions) session.close();
  }
}
