import type { IncomingMessage, ServerResponse } from 'node:http';
import { finished } from 'node:stream/promises';
import { Exchange, type Message } from '../request/exchange.ts';
import type { Reply } from '../request/reply.ts';
import type { Table } from '../text/table.ts';
import { type Channel, sizeOfMessage, toTable, Upload } from './channel.ts';
import { frame, statusLinePhrase } from './framing.ts';
import { type Peer, peerOf } from './peer.ts';
import { identityHeaders } from './send.ts';

export class Http1Channel implements Channel {
  readonly exchange: Exchange;
  private readonly incoming: IncomingMessage;
  private readonly peer: Peer;
  private readonly upload: Upload;
  private isKept = false;
  private isDelivered = false;

  /** `corrections` stand in for what Node's parser did not give. */
  constructor(
    readonly output: ServerResponse,
    earlierRequests: number,
    corrections?: Partial<Message>,
  ) {
    const { method = 'GET', url = '/', httpVersion, rawHeaders, socket } = output.req;
    this.incoming = output.req;
    this.peer = peerOf(socket);
    this.upload = new Upload(output.req);
    const { connection, flaw } = this.peer;
    const message = { method, target: url, protocol: `HTTP/${httpVersion}`, headers: toTable(rawHeaders) };
    this.exchange = new Exchange(connection, { ...message, body: this.upload, flaw, ...corrections }, earlierRequests);
    output.prependOnceListener('finish', () => (this.isDelivered = !socket.destroyed));
    // What a handler left unread would block the next request.
    output.once('close', () => this.incoming.resume());
  }

  /** As in Apache this comes before the answer, which a client that is still sending might otherwise never read. */
  async discardBody(): Promise<boolean> {
    if (this.incoming.complete || this.upload.isTouched) return true;
    const { signal } = this.peer.parsing;
    return finished(this.incoming.resume(), { signal }).then(
      () => true,
      () => !signal.aborted,
    );
  }

  writeHead(reply: Reply, headers: Table): void {
    const { output } = this;
    this.isKept = frame(reply, headers, output.shouldKeepAlive && !this.exchange.message.flaw);
    output.shouldKeepAlive = this.isKept;
    // Removing a header that is not there keeps Node from adding its own.
    for (const name of ['Connection', 'Transfer-Encoding']) output.removeHeader(name);
    output.writeHead(reply.status, statusLinePhrase(reply.status), [...identityHeaders(reply), ...headers].flat());
  }

  outcome(): ReturnType<Channel['outcome']> {
    return {
      ...this.peer.takeTraffic(() => sizeOfMessage(this.exchange.message)),
      connection: !this.isDelivered ? 'aborted' : this.isKept ? 'kept' : 'closed',
      trailersIn: toTable(this.incoming.rawTrailers),
    };
  }
}
