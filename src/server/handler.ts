/** The life of one request: it is answered, cleaned up after, and logged, however it ends. */
import type { RequestListener, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { discardBody } from '../directives/core/request-body.ts';
import type { Body } from '../request/body.ts';
import { lastResort } from '../request/errors.ts';
import { type Message, settleEach } from '../request/exchange.ts';
import type { Sent } from '../request/module.ts';
import type { Reply } from '../request/reply.ts';
import { respond } from '../request/respond.ts';
import type { Site } from '../request/site.ts';
import { fromUnicode } from '../text/bytes.ts';
import { andThen, orElse, type Soon } from '../text/soon.ts';
import type { Table } from '../text/table.ts';
import { startInBatch, writeAfterBatch } from './batch.ts';
import type { Channel } from './channel.ts';
import { Http1Channel } from './http1.ts';
import { peerOf } from './peer.ts';
import { contentHeaders, pump, withValidHeaders, writeAtOnce } from './send.ts';

/** What has been answered, until it is logged. */
interface Answered {
  readonly reply: Reply;
  readonly headers: Table;
  readonly microsecondsToFirstByte: number;
}

class Delivery {
  private readonly start = performance.now();
  /** Undefined while the reply is being made, and null if that failed. */
  private answered: Answered | null | undefined;
  private bodyBytes = 0;

  constructor(
    private readonly site: Site,
    private readonly channel: Channel,
    private readonly onEnd: () => void,
  ) {}

  run(): void {
    const { output, exchange } = this.channel;
    output.on('close', () => {
      exchange.end((error) => this.report(error));
      this.conclude();
    });
    void orElse(
      () => andThen(this.prepare(), (reply) => this.deliver(reply)),
      (error) => this.fail(error),
    );
  }

  private prepare(): Soon<Reply> {
    return andThen(respond(this.site, this.channel.exchange), (made) => {
      const reply = withValidHeaders(made);
      const { upload, exchange } = this.channel;
      // A client that waits to be asked for its body is not asked for one that is refused anyway.
      if (!upload || exchange.message.flaw || (upload.needsInvitation && reply.status >= 300)) return reply;
      // As in Apache this comes before the answer, which a client that is still sending might otherwise never read.
      return discardBody(reply.request).then((refusal) => (refusal ? lastResort(reply.request, refusal) : reply));
    });
  }

  private deliver(reply: Reply): void {
    const headers = contentHeaders(reply);
    this.answered = { reply, headers, microsecondsToFirstByte: this.microseconds() };
    if (this.channel.exchange.hasEnded) {
      this.conclude();
      return;
    }
    this.orAbandon(() => {
      this.channel.writeHead(reply, headers);
      writeAfterBatch(() => this.orAbandon(() => this.send(reply.body)));
    });
  }

  /** Not waited for: when the client has left, the log does not wait for a slow source. */
  private orAbandon(output: () => Soon<void>): void {
    void orElse(output, (error) => this.abandon(error));
  }

  private send(body: Body): Soon<void> {
    const { output, exchange } = this.channel;
    if (exchange.message.method === 'HEAD' || body.length === 0) return void output.end();
    // Apache logs the whole length of a file, even if the client leaves halfway.
    this.bodyBytes = body.length ?? 0;
    if (body.buffer) return void output.end(body.buffer);
    if (body.pieces) {
      writeAtOnce(body.pieces, output);
      return;
    }
    return pump(body, output, (bytes) => (this.bodyBytes += body.length === undefined ? bytes : 0));
  }

  private fail(error: unknown): void {
    this.answered = null;
    if (!this.channel.exchange.hasEnded) {
      this.abandon(error);
      return;
    }
    this.report(error);
    this.conclude();
  }

  /** Once the head is sent, only a broken connection can tell the client that the content is not whole. */
  private abandon(error: unknown): void {
    if (this.channel.exchange.hasEnded) return;
    this.report(error);
    this.channel.output.destroy(new Error('the response is incomplete'));
  }

  /** Goes ahead when the output has closed and the reply is made, whichever comes last. */
  private conclude(): void {
    const { answered } = this;
    if (answered === undefined) return;
    this.answered = undefined;
    const logged = orElse(
      () => answered && this.log(answered),
      (error) => this.report(error),
    );
    void andThen(logged, this.onEnd);
  }

  private log({ reply, headers, microsecondsToFirstByte }: Answered): Soon<unknown> {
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
    return settleEach(this.site.phases.log, (hook) => hook(reply.request, sent));
  }

  private report(error: unknown): void {
    const cause = fromUnicode(error instanceof Error ? error.message : String(error));
    const message = `${this.channel.exchange.message.target}: ${cause}`;
    this.site.errorLog({ level: 'error', module: 'http', message, server: this.site.config.mainServer });
  }

  private microseconds(): number {
    return Math.round((performance.now() - this.start) * 1000);
  }
}

/** Calls `onEnd` once the request is answered and logged, or has failed. */
export function answer(site: Site, channel: Channel, onEnd: () => void): void {
  new Delivery(site, channel, onEnd).run();
}

/** Answers an HTTP/1 request after those before it on `socket`, unless the connection has ended by then. */
export function takeTurn(site: Site, socket: Socket, open: (earlierRequests: number) => Channel): void {
  peerOf(socket).enqueue((earlierRequests, onEnd) =>
    startInBatch(site.disk, () => {
      try {
        if (socket.writable) {
          answer(site, open(earlierRequests), onEnd);
          return;
        }
      } catch {
        socket.destroy();
      }
      onEnd();
    }),
  );
}

export function answerInTurn(site: Site, response: ServerResponse, corrections?: Partial<Message>): void {
  takeTurn(site, response.req.socket, (earlier) => new Http1Channel(site, response, earlier, corrections));
}

export function createListener(site: Site): RequestListener {
  return (_, response) => answerInTurn(site, response);
}
