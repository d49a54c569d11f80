/** The life of one request: it is answered, cleaned up after, and logged, however it ends. */
import type { RequestListener, ServerResponse } from 'node:http';
import { discardBody } from '../directives/core/request-body.ts';
import { lastResort } from '../request/errors.ts';
import { type Message, settle } from '../request/exchange.ts';
import type { Sent } from '../request/module.ts';
import type { Reply } from '../request/reply.ts';
import { respond } from '../request/respond.ts';
import type { Site } from '../request/site.ts';
import { fromUnicode } from '../text/bytes.ts';
import type { Table } from '../text/table.ts';
import type { Channel } from './channel.ts';
import { Http1Channel } from './http1.ts';
import { peerOf } from './peer.ts';
import { contentHeaders, pump, withValidHeaders, writeAtOnce } from './send.ts';

class Delivery {
  private readonly start = performance.now();
  private readonly closed: Promise<void>;
  private bodyBytes = 0;

  constructor(
    private readonly site: Site,
    private readonly channel: Channel,
  ) {
    this.closed = new Promise((resolve) => {
      channel.output.on('close', () => {
        channel.exchange.end((error) => this.report(error));
        resolve();
      });
    });
  }

  async run(): Promise<void> {
    const reply = await this.prepare();
    const headers = contentHeaders(reply);
    const microsecondsToFirstByte = this.microseconds();
    // Not awaited: when the client has left, the log does not wait for a slow source.
    if (!this.channel.exchange.hasEnded) this.send(reply, headers).catch((error: unknown) => this.abandon(error));
    await this.closed;
    const { bodyBytes } = this;
    const { connection, wireBytesIn, wireBytesOut, trailersIn } = this.channel.outcome(bodyBytes);
    const sent: Sent = {
      status: reply.status,
      headers,
      bodyBytes,
      microsecondsToFirstByte,
      microseconds: this.microseconds(),
      connection,
      wireBytesIn,
      wireBytesOut,
      trailersIn,
    };
    for (const hook of this.site.phases.log) await settle(() => hook(reply.request, sent));
  }

  /** Once the head is sent, only a broken connection can tell the client that the content is not whole. */
  abandon(error: unknown): void {
    if (this.channel.exchange.hasEnded) return;
    this.report(error);
    this.channel.output.destroy(new Error('the response is incomplete'));
  }

  report(error: unknown): void {
    const cause = fromUnicode(error instanceof Error ? error.message : String(error));
    const message = `${this.channel.exchange.message.target}: ${cause}`;
    this.site.errorLog({ level: 'error', module: 'http', message, server: this.site.config.mainServer });
  }

  private async prepare(): Promise<Reply> {
    const reply = withValidHeaders(await respond(this.site, this.channel.exchange));
    const { upload, exchange } = this.channel;
    // A client that waits to be asked for its body is not asked for one that is refused anyway.
    if (!upload || exchange.message.flaw || (upload.needsInvitation && reply.status >= 300)) return reply;
    // As in Apache this comes before the answer, which a client that is still sending might otherwise never read.
    const refusal = await discardBody(reply.request);
    return refusal ? lastResort(reply.request, refusal) : reply;
  }

  private async send(reply: Reply, headers: Table): Promise<void> {
    const { output, exchange } = this.channel;
    const { body } = reply;
    this.channel.writeHead(reply, headers);
    if (exchange.message.method === 'HEAD' || body.length === 0) return void output.end();
    // Apache logs the whole length of a file, even if the client leaves halfway.
    this.bodyBytes = body.length ?? 0;
    if (body.buffer) output.end(body.buffer);
    else if (body.pieces) writeAtOnce(body.pieces, output);
    else await pump(body, output, (bytes) => (this.bodyBytes += body.length === undefined ? bytes : 0));
  }

  private microseconds(): number {
    return Math.round((performance.now() - this.start) * 1000);
  }
}

/** Never rejects. */
export async function answer(site: Site, channel: Channel): Promise<void> {
  const delivery = new Delivery(site, channel);
  try {
    await delivery.run();
  } catch (error) {
    if (channel.exchange.hasEnded) delivery.report(error);
    else delivery.abandon(error);
  }
}

/** Answers an HTTP/1 request after those before it on its connection. */
export function answerInTurn(site: Site, response: ServerResponse, corrections?: Partial<Message>): void {
  const { socket } = response.req;
  peerOf(socket).enqueue(async (earlierRequests) => {
    if (socket.writable) await answer(site, new Http1Channel(site, response, earlierRequests, corrections));
  });
}

export function createListener(site: Site): RequestListener {
  return (_, response) => answerInTurn(site, response);
}
