import type { IncomingMessage, ServerResponse } from 'node:http';
import { timeoutOf } from '../directives/core/allowance.ts';
import type { RequestLimits } from '../directives/core/request-limits.ts';
import { Exchange, type Flaw, type Message } from '../request/exchange.ts';
import type { Reply } from '../request/reply.ts';
import type { Site } from '../request/site.ts';
import type { Table } from '../text/table.ts';
import { type Channel, sizeOfMessage, toTable, Upload } from './channel.ts';
import { frame, statusLinePhrase } from './framing.ts';
import { findFieldFlaw, headLimitsOf, LINE_TOO_LONG, tooManyFields } from './head-limits.ts';
import { type Peer, peerOf } from './peer.ts';
import { dateOf, productOf } from './send.ts';

/** What a request line holds beside its method and target. */
const LINE_FRAME_BYTES = '  HTTP/1.1'.length;

/** The responses whose clients wait for `100 Continue`. */
export const uninvited = new WeakSet<ServerResponse>();

/** Here and for the line, Apache takes one byte more than the limit says. */
export const findFieldsFlaw = (headers: Table, count: number, limits: RequestLimits): Flaw | undefined =>
  count > limits.maxFields ? tooManyFields(400) : findFieldFlaw(headers, limits.maxFieldBytes + 1, 400);

function findHeadFlaw(incoming: IncomingMessage, headers: Table, limits: RequestLimits): Flaw | undefined {
  const { method = '', url = '', rawHeaders } = incoming;
  if (method.length + url.length + LINE_FRAME_BYTES > limits.maxLineBytes + 1) return LINE_TOO_LONG;
  const count = rawHeaders.length / 2;
  let bytes = 0;
  for (const text of rawHeaders) bytes += text.length + 1;
  const isSmall = count <= limits.maxFields && bytes <= limits.maxFieldBytes;
  return isSmall ? undefined : findFieldsFlaw(headers, count, limits);
}

const announcesBody = (headers: Table): boolean =>
  headers.has('transfer-encoding') || Number(headers.get('content-length') ?? 0) > 0;

export class Http1Channel implements Channel {
  readonly exchange: Exchange;
  readonly upload: Upload | undefined;
  private readonly incoming: IncomingMessage;
  private readonly peer: Peer;
  private isKept = false;
  private isDelivered = false;

  /** `corrections` stand in for what Node's parser did not give. */
  constructor(
    site: Site,
    readonly output: ServerResponse,
    earlierRequests: number,
    corrections?: Partial<Message>,
  ) {
    const { method = 'GET', url = '/', httpVersion, rawHeaders, socket } = output.req;
    this.incoming = output.req;
    this.peer = peerOf(socket);
    const { connection } = this.peer;
    const headers = toTable(rawHeaders);
    this.upload = announcesBody(headers) ? this.expectBody() : undefined;
    const flaw = this.peer.flaw ?? findHeadFlaw(output.req, headers, headLimitsOf(site, connection));
    const message = { method, target: url, protocol: `HTTP/${httpVersion}`, headers, body: this.upload, flaw };
    this.exchange = new Exchange(connection, corrections ? { ...message, ...corrections } : message, earlierRequests);
    output.prependListener('finish', () => (this.isDelivered = !socket.destroyed));
  }

  writeHead(reply: Reply, headers: Table): void {
    const { output, peer } = this;
    const isUnread = this.upload !== undefined && !this.incoming.complete;
    this.isKept = frame(reply, headers, output.shouldKeepAlive && !isUnread && !this.exchange.message.flaw);
    output.shouldKeepAlive = this.isKept;
    if (peer.isWatched) this.setClocks(reply, isUnread);
    // Removing a header that is not there keeps Node from adding its own.
    output.removeHeader('connection');
    if (!headers.has('Content-Length')) output.removeHeader('transfer-encoding');
    const fields = ['Date', dateOf(reply), 'Server', productOf(reply)];
    headers.forEach((name, value) => fields.push(name, value));
    output.writeHead(reply.status, statusLinePhrase(reply.status), fields);
  }

  outcome(): ReturnType<Channel['outcome']> {
    const { wireBytesIn, wireBytesOut } = this.peer.takeTraffic(() => sizeOfMessage(this.exchange.message));
    return {
      wireBytesIn,
      wireBytesOut,
      connection: !this.isDelivered ? 'aborted' : this.isKept ? 'kept' : 'closed',
      trailersIn: toTable(this.incoming.rawTrailers),
    };
  }

  private expectBody(): Upload {
    const { output, incoming } = this;
    // What a handler left unread would block the connection.
    output.once('close', () => incoming.resume());
    const invite = uninvited.has(output) ? () => output.writeContinue() : undefined;
    return new Upload(incoming, invite, this.peer.parsing.signal);
  }

  private setClocks({ request: { server } }: Reply, isUnread: boolean): void {
    const { socket } = this.incoming;
    if (this.peer.latestServer !== server) socket.setTimeout(timeoutOf(server));
    this.peer.latestServer = server;
    // To close with bytes unread resets the connection, and the answer may be lost. The watchdog ends the wait.
    if (isUnread || this.exchange.message.flaw) socket.destroySoon = () => void socket.end();
  }
}
