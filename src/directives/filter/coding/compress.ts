/** The part of compression that is the same for gzip and Brotli. */
import { type Body, bufferBody, bufferIfSmall, streamBody, withoutRanges } from '../../../request/body.ts';
import type { Request } from '../../../request/request.ts';
import type { Bytes } from '../../../text/bytes.ts';
import { addCoding, reviseValidators } from './headers.ts';
import type { CodingSettings } from './settings.ts';
import { transform, type ZlibStream } from './transform.ts';

/** Up to this size, compressing on the spot is cheaper than trips through the thread pool. */
const MAX_BLOCKING_BYTES = 32 * 1024;

export interface Compressor extends CodingSettings {
  readonly coding: Bytes;
  /** A result up to this size is sent with its length, and ranges may be taken from it. */
  readonly bufferSize: number;
  /** The bytes of header and trailer, which the notes do not count. */
  readonly framingBytes: number;
  readonly createStream: () => ZlibStream;
  /** Absent where even a small input could take long. */
  readonly compressNow: ((input: Buffer) => Buffer) | undefined;
}

function leaveNotes(request: Request, { notes, framingBytes }: Compressor, input: number, sent: number): void {
  const output = sent - framingBytes;
  if (notes.input) request.notes.set(notes.input, String(input));
  if (notes.output) request.notes.set(notes.output, String(output));
  if (notes.ratio) request.notes.set(notes.ratio, input === 0 ? '-' : String(Math.floor((output * 100) / input)));
}

async function* compressChunks(request: Request, body: Body, compressor: Compressor): AsyncIterable<Buffer> {
  const stream = compressor.createStream();
  let sent = 0;
  for await (const chunk of transform(request.exchange, body, stream)) {
    sent += chunk.length;
    yield chunk;
  }
  leaveNotes(request, compressor, stream.bytesWritten, sent);
}

export function compress(request: Request, body: Body, compressor: Compressor): Body | Promise<Body> {
  const { coding, bufferSize, compressNow } = compressor;
  addCoding(request, coding);
  reviseValidators(request, compressor.etag, coding);
  if (request.status === 304) return body;

  if (compressNow && body.buffer && body.buffer.length <= MAX_BLOCKING_BYTES) {
    const output = compressNow(body.buffer);
    leaveNotes(request, compressor, body.buffer.length, output.length);
    return output.length <= bufferSize ? bufferBody(output) : withoutRanges(bufferBody(output));
  }
  const output = streamBody(compressChunks(request, body, compressor));
  // What has no length may come slowly, and is not held back.
  return body.length === undefined ? output : bufferIfSmall(output, bufferSize);
}
