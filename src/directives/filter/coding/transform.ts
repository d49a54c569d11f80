import { pipeline, type Transform } from 'node:stream';
import type { Zlib } from 'node:zlib';
import type { Body } from '../../../request/body.ts';
import type { Exchange } from '../../../request/exchange.ts';

export type ZlibStream = Transform & Zlib;

/** A source that is silent for this long has what it gave so far sent on, so that a script's progress shows. */
const STALL_MS = 20;

async function* flushingOnStall(body: Body, stream: ZlibStream): AsyncIterable<Buffer> {
  let timer: NodeJS.Timeout | undefined;
  try {
    for await (const chunk of body.chunks()) {
      clearTimeout(timer);
      yield chunk;
      timer = setTimeout(() => stream.flush(), STALL_MS);
    }
  } finally {
    clearTimeout(timer);
  }
}

/** Passes `body` through `stream` on the thread pool, no faster than the result is read. */
export function transform(exchange: Exchange, body: Body, stream: ZlibStream): AsyncIterable<Buffer> {
  exchange.defer(() => stream.destroy());
  const source = body.length === undefined ? flushingOnStall(body, stream) : body.chunks();
  // A failure on either side destroys the stream, and so reaches its reader.
  return pipeline(source, stream, () => undefined);
}
