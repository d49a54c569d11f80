/**
 * Reads a client's first bytes without taking them. Node's own SNI callback can change only the certificate, while a
 * virtual host also has its own versions, ciphers and protocols; so the host is chosen before the handshake starts.
 */
import type { Socket } from 'node:net';
import { type Bytes, fromBuffer } from '../text/bytes.ts';

export interface Greeting {
  readonly kind: 'tls' | 'http1' | 'http2';
  readonly serverName?: Bytes | undefined;
}

const HTTP2_PREFACE = 'PRI * HTTP/2.0';
const HANDSHAKE_RECORD = 22;
const RECORD_HEAD_BYTES = 5;
const HANDSHAKE_HEAD_BYTES = 4;
const VERSION_AND_RANDOM_BYTES = 34;
const SERVER_NAME_EXTENSION = 0;
const MAX_HELLO_BYTES = 32 * 1024;

/** Splits off a field that starts with its length, which takes `width` bytes. */
function splitField(bytes: Buffer, width: number): [field: Buffer, rest: Buffer] {
  const end = width + (bytes.length < width ? 0 : bytes.readUIntBE(0, width));
  return [bytes.subarray(width, end), bytes.subarray(end)];
}

/** The body of the ClientHello, which may span several records. Undefined until all of it is there. */
function helloIn(bytes: Buffer): Buffer | undefined {
  const fragments: Buffer[] = [];
  for (let rest = bytes; rest.length > RECORD_HEAD_BYTES;) {
    const [fragment, after] = splitField(rest.subarray(RECORD_HEAD_BYTES - 2), 2);
    fragments.push(fragment);
    rest = after;
  }
  const message = Buffer.concat(fragments);
  if (message.length < HANDSHAKE_HEAD_BYTES) return undefined;
  const [body] = splitField(message.subarray(1), 3);
  return body.length === message.readUIntBE(1, 3) ? body : undefined;
}

function serverNameIn(hello: Buffer): Bytes | undefined {
  const [, afterSession] = splitField(hello.subarray(VERSION_AND_RANDOM_BYTES), 1);
  const [, afterCiphers] = splitField(afterSession, 2);
  const [, afterCompression] = splitField(afterCiphers, 1);
  for (let [rest] = splitField(afterCompression, 2); rest.length >= 4;) {
    const [content, after] = splitField(rest.subarray(2), 2);
    if (rest.readUInt16BE(0) === SERVER_NAME_EXTENSION) {
      const [names] = splitField(content, 2);
      return fromBuffer(splitField(names.subarray(1), 2)[0]) || undefined;
    }
    rest = after;
  }
  return undefined;
}

/** Undefined if more bytes are needed. */
export function parseGreeting(bytes: Buffer): Greeting | undefined {
  if (bytes[0] === HANDSHAKE_RECORD) {
    const hello = helloIn(bytes);
    if (hello) return { kind: 'tls', serverName: serverNameIn(hello) };
    return bytes.length > MAX_HELLO_BYTES ? { kind: 'tls' } : undefined;
  }
  const start = fromBuffer(bytes.subarray(0, HTTP2_PREFACE.length));
  if (start === HTTP2_PREFACE) return { kind: 'http2' };
  return HTTP2_PREFACE.startsWith(start) ? undefined : { kind: 'http1' };
}

/** A client that leaves is dropped, and `use` is not called. */
export function readGreeting(socket: Socket, use: (greeting: Greeting) => void): void {
  let bytes = Buffer.alloc(0);
  const drop = (): void => void socket.destroy();
  const onData = (chunk: Buffer): void => {
    bytes = Buffer.concat([bytes, chunk]);
    const greeting = parseGreeting(bytes);
    if (!greeting) return;
    socket.off('data', onData).off('end', drop).pause().unshift(bytes);
    use(greeting);
  };
  socket.on('data', onData).once('end', drop);
}
