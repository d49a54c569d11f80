import http from 'node:http';
import type { Socket } from 'node:net';
import type { Site } from '../request/site.ts';
import { createListener } from './handler.ts';
import { maxHeadBytes } from './head-limits.ts';
import { answerIrregularRequests } from './irregular.ts';

/** Node's own clocks know nothing of virtual hosts or rates. The watchdog stands in for them. */
const NO_CLOCKS = { keepAliveTimeout: 0, headersTimeout: 0, requestTimeout: 0 };

/** A socket is also quiet while the server works, which is no fault of the client. */
function dropIfNotReading(socket: Socket): void {
  if (socket.writableLength > 0) socket.destroy();
}

export function createHttpServer(site: Site): http.Server {
  const options = { ...NO_CLOCKS, requireHostHeader: false, maxHeaderSize: maxHeadBytes(site.config) };
  const server = http.createServer(options, createListener(site));
  // Node would drop further headers in silence.
  server.maxHeadersCount = 0;
  // As in Apache, a client that has stopped sending still gets its answer.
  Object.assign(server, { httpAllowHalfOpen: true });
  server.on('timeout', dropIfNotReading);
  answerIrregularRequests(site, server);
  return server;
}
