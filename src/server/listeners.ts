import { once } from 'node:events';
import type http from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import type { ListenAddress } from '../directives/core/process.ts';
import { StartError } from '../request/module.ts';
import type { Site } from '../request/site.ts';
import { bracketed, canonicalAddress } from '../text/address.ts';
import { createHttpServer } from './http-server.ts';
import { Reception } from './reception.ts';

export interface Binding extends ListenAddress {
  /** The port that the configuration sees. */
  readonly configuredPort: number;
}

/** How long running downloads may go on after a stop. */
const CLOSE_GRACE_MS = 1000;

const BIND_PROBLEMS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use',
  EACCES: 'ports below 1024 need root',
  EADDRNOTAVAIL: 'this machine has no such address',
  ENOTFOUND: 'the name does not resolve',
};

/** Takes Node's HTTP/1 parser off new connections, and returns the function that puts it on one. */
function detachParser(server: http.Server): (socket: Socket) => void {
  const parsers = server.listeners('connection') as ((socket: Socket) => void)[];
  server.removeAllListeners('connection');
  return (socket) => parsers.forEach((parse) => parse.call(server, socket));
}

/** One address. Between `bind` and `open` clients can connect, and nothing that they send is looked at. */
export class Listener {
  private readonly server: http.Server;
  private readonly reception: Reception;
  private readonly sockets = new Set<Socket>();
  private isOpen = false;

  constructor(
    private readonly site: Site,
    private readonly binding: Binding,
  ) {
    this.server = createHttpServer(site);
    this.reception = new Reception(site, binding.configuredPort, detachParser(this.server));
    this.server.on('connection', (socket: Socket) => {
      this.sockets.add(socket);
      socket.on('error', () => socket.destroy()).once('close', () => this.sockets.delete(socket));
      if (this.isOpen) this.reception.accept(socket);
    });
  }

  get url(): string {
    const { address, port } = this.server.address() as AddressInfo;
    return `${this.reception.isSecure(canonicalAddress(address)) ? 'https' : 'http'}://${bracketed(address)}:${port}/`;
  }

  /** `[::]` also takes IPv4, unless another of `all` has the same port. */
  async bind(all: readonly Binding[]): Promise<void> {
    const { host, port } = this.binding;
    const ipv6Only = host === '::' && all.some((other) => other !== this.binding && other.port === port);
    try {
      await once(this.server.listen({ host, port, ipv6Only }), 'listening');
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      throw new StartError(`cannot listen on ${bracketed(host ?? '*')}:${port}: ${BIND_PROBLEMS[code] ?? message}`);
    }
    const { errorLog, config } = this.site;
    this.server.on('error', ({ message }) =>
      errorLog({ level: 'error', module: 'core', message, server: config.mainServer }),
    );
  }

  open(): void {
    this.isOpen = true;
    for (const socket of this.sockets) this.reception.accept(socket);
  }

  async close(): Promise<void> {
    const deadline = setTimeout(() => this.sockets.forEach((socket) => socket.destroy()), CLOSE_GRACE_MS);
    const closings = Array.from(this.sockets, (socket) => new Promise((resolve) => socket.once('close', resolve)));
    this.reception.close();
    this.server.close();
    await Promise.all(closings);
    clearTimeout(deadline);
  }
}
