/** Requests that Node does not pass to a request listener. They too get their error document and a line in the log. */
import { IncomingMessage, type Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { RequestLimits } from '../directives/core/request-limits.ts';
import type { Flaw, Message } from '../request/exchange.ts';
import type { Site } from '../request/site.ts';
import { type Bytes, fromBuffer, splitOnce, trim } from '../text/bytes.ts';
import { toTable } from './channel.ts';
import { answerInTurn, takeTurn } from './handler.ts';
import { headLimitsOf, LINE_TOO_LONG } from './head-limits.ts';
import { findFieldsFlaw, Http1Channel, uninvited } from './http1.ts';
import { type Peer, peerOf } from './peer.ts';

type ParseError = NodeJS.ErrnoException & { rawPacket?: Buffer };

const MAX_LOGGED_BYTES = 8190;
const TIMED_OUT = 'ERR_HTTP_REQUEST_TIMEOUT';
/** Node refuses unknown methods, raw UTF-8 in a target and HTTP/1.2, all of which Apache takes. */
const TOO_STRICT = /^HPE_INVALID_(METHOD|URL|VERSION)$/;
const WHOLE_HEAD = /^[\w-]+ [!-~\x80-\xff]+ HTTP\/1\.\d\r\n(?:[\w-]+:[\t -~\x80-\xff]*\r\n)*\r\n/;

/** Answers on a socket that Node's server has let go of, and closes it. */
function answerLast(site: Site, incoming: IncomingMessage, corrections: Partial<Message>): void {
  const { socket } = incoming;
  incoming.complete = true;
  // Node knows nothing of this answer yet, and would close the socket on reading that the client has stopped sending.
  socket.pause();
  takeTurn(site, socket, (earlierRequests) => {
    const response = new ServerResponse(incoming);
    response.shouldKeepAlive = false;
    response.assignSocket(socket);
    socket.resume();
    response.once('finish', () => socket.destroySoon());
    return new Http1Channel(site, response, earlierRequests, corrections);
  });
}

function flawOf({ code, message }: ParseError, line: Bytes, maxLineBytes: number): Flaw {
  if (code === TIMED_OUT) return { status: 408, reason: 'the request did not arrive in time' };
  if (code === 'HPE_INVALID_METHOD' && /^[\w-]+ \S+ HTTP\/1\.\d$/.test(line))
    return { status: 501, reason: 'the method is not known' };
  if (line.length > maxLineBytes + 1 && /^[\w-]+ \S| HTTP\/1\.\d$/.test(line)) return LINE_TOO_LONG;
  return { status: 400, reason: `the request is malformed (${message})` };
}

/** What can be made out of the bytes at which the parser gave up. */
function salvage(error: ParseError, packet: Bytes, limits: RequestLimits): Partial<Message> {
  const [line = '', ...rest] = splitOnce(packet.replace(/^[\r\n]+/, ''), '\r\n\r\n')[0].split(/\r?\n/);
  const [method = '-', target = '/', version = ''] = line.slice(0, limits.maxLineBytes + 1).split(' ');
  const fields = rest.map((field) => splitOnce(field, ':'));
  const headers = toTable(fields.flatMap(([name, value]) => (value === undefined ? [] : [name, trim(value)])));
  const hasBody = headers.has('Transfer-Encoding') || Number(headers.get('Content-Length') ?? 0) !== 0;
  const flaw = flawOf(error, line, limits.maxLineBytes);
  if (TOO_STRICT.test(error.code ?? '') && WHOLE_HEAD.test(packet) && !hasBody && flaw !== LINE_TOO_LONG)
    return { method, target, protocol: version, headers, flaw: findFieldsFlaw(headers, fields.length, limits) };
  return {
    method: method || '-',
    target: target.startsWith('/') ? target : '/',
    protocol: version === 'HTTP/1.1' && headers.has('Host') ? version : 'HTTP/1.0',
    headers,
    line: splitOnce(line, '\0')[0].slice(0, MAX_LOGGED_BYTES) || '-',
    flaw,
  };
}

function answerUnparsed(site: Site, error: ParseError, socket: Socket): void {
  const peer = peerOf(socket);
  if (!error.code?.startsWith('HPE_') && error.code !== TIMED_OUT) return void socket.destroy();
  // The parser reports the same error again for every further packet.
  if (peer.parsing.signal.aborted) return;
  peer.parsing.abort();
  // With a request under way, the packet may start with that one, or be part of its body.
  const packet = peer.isIdle && error.rawPacket ? fromBuffer(error.rawPacket) : '';
  const corrections = salvage(error, packet, headLimitsOf(site, peer.connection));
  const incoming = Object.assign(new IncomingMessage(socket), { method: corrections.method });
  answerLast(site, incoming, { ...corrections, flaw: peer.flaw ?? corrections.flaw });
}

/** A client that has begun a request is told why it ends. */
export function endWaiting(site: Site, { socket, stage, parsing }: Peer): void {
  if (stage !== 'header' || socket.bytesRead === 0 || parsing.signal.aborted) socket.destroy();
  else answerUnparsed(site, Object.assign(new Error(), { code: TIMED_OUT }), socket);
}

/** No tunnel is ever made. As in Apache, the request counts as one for `/`, whose handler refuses the method. */
function answerConnect(site: Site, incoming: IncomingMessage): void {
  const { socket, url = '', httpVersion, rawHeaders } = incoming;
  socket.on('error', () => socket.destroy()).on('timeout', () => socket.destroy());
  const headers = toTable(rawHeaders);
  headers.set('Host', url);
  answerLast(site, incoming, { target: '/', headers, body: undefined, line: `CONNECT ${url} HTTP/${httpVersion}` });
}

export function answerIrregularRequests(site: Site, server: Server): void {
  server.on('clientError', (error: ParseError, socket: Socket) => answerUnparsed(site, error, socket));
  server.on('connect', (incoming) => answerConnect(site, incoming));
  server.on('checkContinue', (_, response: ServerResponse) => {
    uninvited.add(response);
    answerInTurn(site, response);
  });
  server.on('checkExpectation', ({ headers }, response: ServerResponse) => {
    answerInTurn(site, response, { flaw: { status: 417, reason: `cannot meet Expect: ${headers.expect ?? ''}` } });
  });
}
