import type { OpenFile } from '../disk/disk.ts';
import { type Bytes, toBuffer } from '../text/bytes.ts';

const CHUNK_BYTES = 256 * 1024;
/** Below this, one blocking read is cheaper than a trip through the thread pool. */
const SMALL_FILE_BYTES = 64 * 1024;

const MAX_JOINED_BYTES = 64 * 1024;

/** The content of a response. `chunks` may be called only once. */
export interface Body {
  /** Undefined when it is not known in advance. */
  readonly length: number | undefined;
  /** All of it, when it is in memory. */
  readonly buffer?: Buffer;
  /** All of it, when it is in memory in several pieces. */
  readonly pieces?: readonly Buffer[];
  /** Present when ranges may be taken from it. `end` is exclusive. */
  readonly slice?: (start: number, end: number) => Body;
  /** With `mayReuse`, the caller is done with each chunk before it asks for the next. */
  readonly chunks: (mayReuse?: boolean) => AsyncIterable<Buffer> | Iterable<Buffer>;
}

export function bufferBody(buffer: Buffer): Body {
  return {
    length: buffer.length,
    buffer,
    slice: (start, end) => bufferBody(buffer.subarray(start, end)),
    chunks: () => [buffer],
  };
}

export const textBody = (text: Bytes): Body => bufferBody(toBuffer(text));

export const EMPTY_BODY = textBody('');

export const streamBody = (chunks: AsyncIterable<Buffer>): Body => ({ length: undefined, chunks: () => chunks });

export const withoutRanges = ({ length, buffer, pieces, chunks }: Body): Body => ({ length, buffer, pieces, chunks });

async function* readChunks(file: OpenFile, start: number, end: number, mayReuse = false): AsyncIterable<Buffer> {
  // A new buffer for each chunk would halve the speed, and keep the garbage collector busy.
  const buffer = mayReuse ? Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - start)) : undefined;
  for (let at = start; at < end;) {
    const chunk = await file.read(at, Math.min(CHUNK_BYTES, end - at), buffer);
    // The length is already promised, so the only honest end is a broken connection.
    if (chunk.length === 0) throw new Error('the file shrank while it was being sent');
    at += chunk.length;
    yield chunk;
  }
}

/** The caller keeps `file` open until the response has ended. */
export function fileBody(file: OpenFile, start = 0, end = file.info.size): Body {
  if (end - start <= SMALL_FILE_BYTES) return bufferBody(file.readSync(start, end - start));
  return {
    length: end - start,
    slice: (from, to) => fileBody(file, start + from, start + to),
    chunks: (mayReuse) => readChunks(file, start, end, mayReuse),
  };
}

async function* chain(parts: readonly Body[]): AsyncIterable<Buffer> {
  for (const part of parts) yield* part.chunks();
}

export function concatBodies(parts: readonly Body[]): Body {
  const isSized = parts.every((part) => part.length !== undefined);
  const length = isSized ? parts.reduce((sum, part) => sum + (part.length ?? 0), 0) : undefined;
  if (!parts.every((part) => part.buffer ?? part.pieces)) return { length, chunks: () => chain(parts) };
  const pieces: Buffer[] = [];
  for (const part of parts) for (const piece of part.buffer ? [part.buffer] : (part.pieces ?? [])) pieces.push(piece);
  // Large parts are not copied, so that clients can share them.
  return (length ?? 0) <= MAX_JOINED_BYTES
    ? bufferBody(Buffer.concat(pieces))
    : { length, pieces, chunks: () => pieces };
}

/** The whole of `body`, or undefined if it is longer than `maxBytes`. */
export async function collect(body: Body, maxBytes: number): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of body.chunks()) {
    if ((length += chunk.length) > maxBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function* resume(start: Buffer, rest: AsyncIterator<Buffer>): AsyncIterable<Buffer> {
  try {
    yield start;
    yield* { [Symbol.asyncIterator]: () => rest };
  } finally {
    await rest.return?.();
  }
}

/** Reads at least `bytes` bytes, or all that there are. The `body` that is returned replaces `source`, whole. */
export async function peek(source: Body, bytes: number): Promise<{ start: Buffer; body: Body }> {
  if (source.buffer) return { start: source.buffer, body: source };
  const iterator = chain([source])[Symbol.asyncIterator]();
  const chunks: Buffer[] = [];
  for (let length = 0; length < bytes;) {
    const next = await iterator.next();
    if (next.done) return peek(bufferBody(Buffer.concat(chunks)), bytes);
    chunks.push(next.value);
    length += next.value.length;
  }
  const start = Buffer.concat(chunks);
  return { start, body: { ...source, pieces: undefined, chunks: () => resume(start, iterator) } };
}

/** The same content: in memory, and so with a length, if it ends within `maxBytes`. */
export const bufferIfSmall = async (body: Body, maxBytes: number): Promise<Body> =>
  (await peek(body, maxBytes + 1)).body;
