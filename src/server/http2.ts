import http2, { type IncomingHttpHeaders, type ServerHttp2Session, type ServerHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import { timeoutOf } from '../directives/core/allowance.ts';
import type { RequestLimits } from '../directives/core/request-limits.ts';
import { type Connection, Exchange, type Flaw } from '../request/exchange.ts';
import type { Reply } from '../request/reply.ts';
import type { Site } from '../request/site.ts';
import { type Bytes, lowerCase } from '../text/bytes.ts';
import { Table } from '../text/table.ts';
import { type Channel, sizeOfHeaders, sizeOfMessage, Upload } from './channel.ts';
import { answer } from './handler.ts';
import {
  findFieldFlaw,
  headLimitsOf,
  largestLimit,
  LINE_TOO_LONG,
  maxHeadBytes,
  tooManyFields,
} from './head-limits.ts';
import { dateOf, productOf } from './send.ts';
import { LINGER_MS, type Stage, type Watch, type Watched } from './watchdog.ts';

const MAX_STREAMS = 100;
/** Node counts pseudo-headers and each cookie, and resets the stream where Apache answers 431. */
const SPARE_FIELDS = 100;
const MAX_FIELDS = 32_767;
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

/** Unlike in HTTP/1, Apache measures the path alone, and counts a repeated header once. */
function findHeadFlaw(fields: IncomingHttpHeaders, headers: Table, limits: RequestLimits): Flaw | undefined {
  if ((fields[':path'] ?? '').length > limits.maxLineBytes) return LINE_TOO_LONG;
  const count = Object.keys(fields).filter((name) => !name.startsWith(':')).length;
  return count > limits.maxFields ? tooManyFields(431) : findFieldFlaw(headers, limits.maxFieldBytes, 431);
}

/** A stream is also quiet while the server works, which is no fault of the client. */
function dropIfNotReading(this: ServerHttp2Stream): void {
  if (this.writableLength > 0) this.destroy(new Error('the client does not read'));
}

class Http2Channel implements Channel {
  readonly exchange: Exchange;
  readonly upload: Upload | undefined;
  private headBytes = 0;

  constructor(
    readonly output: ServerHttp2Stream,
    fields: IncomingHttpHeaders,
    connection: Connection,
    limits: RequestLimits,
  ) {
    const { ':method': method = 'GET', ':path': target = '/' } = fields;
    const headers = headersOf(fields, !output.endAfterHeaders);
    this.upload = output.endAfterHeaders ? undefined : this.expectBody(fields.expect === '100-continue');
    const flaw = findHeadFlaw(fields, headers, limits);
    // Apache logs each stream as the second request of a connection of its own, which then closes.
    this.exchange = new Exchange(
      connection,
      { method, target, protocol: 'HTTP/2.0', headers, body: this.upload, flaw },
      1,
    );
    // A stream that the client resets is logged as aborted, and is no fault of the server.
    output.on('error', () => undefined).on('timeout', dropIfNotReading);
  }

  writeHead(reply: Reply, headers: Table): void {
    const all = Table.from([['Date', dateOf(reply)], ['Server', productOf(reply)], ...headers]);
    this.headBytes = sizeOfHeaders(all);
    if (this.output.closed) return;
    this.output.respond({ ...toFields(all), ':status': reply.status });
    this.output.setTimeout(timeoutOf(reply.request.server));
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

  private expectBody(needsInvitation: boolean): Upload {
    const { output } = this;
    // Some clients lose an answer whose stream is closed while they are still sending.
    output.once('finish', () => {
      output.resume();
      if (output.state.remoteClose !== 1) setTimeout(() => output.close(), LINGER_MS).unref();
    });
    const invite = (): void => {
      if (!output.closed) output.additionalHeaders({ ':status': 100 });
    };
    return new Upload(output, needsInvitation ? invite : undefined);
  }
}

/** What the watchdog sees of a session. */
class Activity implements Watched {
  requests = 0;
  private running = 0;

  constructor(private readonly session: ServerHttp2Session) {}

  get stage(): Stage | undefined {
    if (this.running > 0) return undefined;
    return this.session.closed ? 'closing' : this.requests === 0 ? 'header' : 'idle';
  }

  /** Returns what to call when the request has ended. */
  begin(): () => void {
    this.requests++;
    this.running++;
    return () => this.running--;
  }
}

/** Speaks HTTP/2 on sockets that a listener hands over. */
export class Http2Sessions {
  private readonly server: http2.Http2Server;
  private readonly sessions = new Set<ServerHttp2Session>();

  constructor(private readonly site: Site) {
    this.server = http2.createServer({
      maxHeaderListPairs: largestLimit(site.config, ({ maxFields }) => Math.min(maxFields + SPARE_FIELDS, MAX_FIELDS)),
      settings: { maxConcurrentStreams: MAX_STREAMS, maxHeaderListSize: maxHeadBytes(site.config) },
    });
  }

  accept(socket: Socket, connection: Connection, watch: Watch): void {
    const limits = headLimitsOf(this.site, connection);
    this.server.once('session', (session) => {
      const activity = new Activity(session);
      this.sessions.add(session.once('close', () => this.sessions.delete(session)));
      watch.follow(activity, () => (session.closed ? socket.destroy() : session.close()));
      session.on('stream', (stream, fields) => {
        answer(this.site, new Http2Channel(stream, fields, connection, limits), activity.begin());
      });
    });
    this.server.emit('connection', socket);
  }

  /** Lets the running streams finish. */
  close(): void {
    for (const session of this.sessions) session.close();
  }
}
