/** From our reply to the bytes of a response. */
import type { Writable } from 'node:stream';
import type { Body } from '../request/body.ts';
import { lastResort } from '../request/errors.ts';
import type { Reply } from '../request/reply.ts';
import { productName } from '../request/self.ts';
import { forbidsBody } from '../request/status.ts';
import type { Bytes } from '../text/bytes.ts';
import { formatHttpDate } from '../text/http-date.ts';
import type { Table } from '../text/table.ts';

const SET_BY_SERVER = ['content-length', 'transfer-encoding', 'date', 'server'];
const VALID_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const INVALID_IN_VALUE = /[^\t -~\x80-\xff]/;

/** A line break in a value would let configuration or a URL write headers of its own. */
export function withValidHeaders(reply: Reply): Reply {
  const invalid: Bytes[] = [];
  reply.headers.forEach((name, value) => {
    if (!VALID_NAME.test(name) || INVALID_IN_VALUE.test(value)) invalid.push(name);
  });
  if (invalid.length === 0) return reply;
  const message = `the response header ${invalid.join(', ')} holds a character that is not allowed`;
  return lastResort(reply.request, reply.request.fail(500, 'http', message));
}

export const dateOf = ({ request }: Reply): Bytes => formatHttpDate(request.exchange.time);

export const productOf = ({ request }: Reply): Bytes => productName(request.site.config.mainServer);

/** The reply's own headers, and its length if that is known. */
export function contentHeaders({ request, status, headers, body }: Reply): Table {
  const kept = headers.copy();
  for (const name of SET_BY_SERVER) kept.delete(name);
  // Apache cannot tell an empty body from a handler that skipped it for HEAD, and so names no length.
  const isSized = body.length === 0 ? request.exchange.message.method !== 'HEAD' : body.length !== undefined;
  if (isSized && !forbidsBody(status)) kept.add('Content-Length', String(body.length));
  return kept;
}

/** They are in memory anyway, so waiting for the client between them would save nothing. */
export function writeAtOnce(pieces: readonly Buffer[], output: Writable): void {
  output.cork();
  for (const piece of pieces) output.write(piece);
  output.end();
}

/** Resolves when `chunk` is no longer needed, or the client has left. */
function write(chunk: Buffer, output: Writable): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      output.off('close', done);
      resolve();
    };
    output.on('close', done).write(chunk, done);
  });
}

/** Writes `body` at the client's pace, and tells `count` the size of each piece. */
export async function pump(body: Body, output: Writable, count: (bytes: number) => void): Promise<void> {
  let left = body.length;
  for await (const chunk of body.chunks(true)) {
    if (output.destroyed) return;
    // Bytes beyond the promised length would be read as the start of the next response.
    if (left !== undefined && (left -= chunk.length) < 0) throw new Error('the content is longer than was announced');
    count(chunk.length);
    await write(chunk, output);
  }
  if (left) throw new Error('the content is shorter than was announced');
  output.end();
}
