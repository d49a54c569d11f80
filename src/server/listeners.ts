import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { type ListenAddress, processSettings } from '../directives/core/process.ts';
import { coreSettings } from '../request/core-settings.ts';
import { StartError } from '../request/module.ts';
import type { Site } from '../request/site.ts';
import { statusPage } from '../request/status-page.ts';
import { reasonPhrase } from '../request/status.ts';
import { bracketed } from '../text/address.ts';
import { createListener } from './handler.ts';

export interface Binding extends ListenAddress {
  /** The port that the configuration sees. */
  readonly configuredPort: number;
}

export interface Listener {
  readonly url: string;
  close(): Promise<void>;
}

/** How long running downloads may go on after a stop. */
const CLOSE_GRACE_MS = 1000;

const BIND_PROBLEMS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use',
  EACCES: 'ports below 1024 need root',
  EADDRNOTAVAIL: 'this machine has no such address',
};

const PARSE_STATUSES: Readonly<Record<string, number>> = { HPE_HEADER_OVERFLOW: 400, ERR_HTTP_REQUEST_TIMEOUT: 408 };

function refuseMalformed(error: NodeJS.ErrnoException & { rawPacket?: Buffer }, socket: Duplex): void {
  const isUnknownMethod =
    error.code === 'HPE_INVALID_METHOD' && /^[\w-]+ \S+ HTTP\/1/.test(error.rawPacket?.toString('latin1') ?? '');
  const status = isUnknownMethod ? 501 : (PARSE_STATUSES[error.code ?? ''] ?? 400);
  const page = statusPage(status, undefined, '');
  const head = `HTTP/1.1 ${status} ${reasonPhrase(status)}\r\nConnection: close\r\nContent-Type: text/html; charset=iso-8859-1`;
  if (socket.writable) socket.end(`${head}\r\nContent-Length: ${page.length}\r\n\r\n${page}`, () => socket.destroy());
  else socket.destroy();
}

function createServer(site: Site, { configuredPort }: Binding): http.Server {
  const { settings } = site.config.mainServer;
  const { keepAlive, keepAliveMilliseconds, maxKeepAliveRequests } = settings.of(processSettings);
  const server = http.createServer(
    { requireHostHeader: false, keepAliveTimeout: keepAliveMilliseconds },
    createListener(site, configuredPort),
  );
  server.maxRequestsPerSocket = keepAlive ? maxKeepAliveRequests : 1;
  server.timeout = Math.max(0, settings.of(coreSettings).timeoutSeconds) * 1000;
  return server.on('clientError', refuseMalformed);
}

async function close(server: http.Server): Promise<void> {
  const deadline = setTimeout(() => server.closeAllConnections(), CLOSE_GRACE_MS);
  await once(server.close(), 'close');
  clearTimeout(deadline);
}

export async function listen(site: Site, binding: Binding): Promise<Listener> {
  const { host, port } = binding;
  const server = createServer(site, binding);
  try {
    await once(server.listen({ host, port }), 'listening');
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new StartError(`cannot listen on ${bracketed(host ?? '*')}:${port}: ${BIND_PROBLEMS[code] ?? message}`);
  }
  const bound = server.address() as AddressInfo;
  return { url: `http://${bracketed(bound.address)}:${bound.port}/`, close: () => close(server) };
}
