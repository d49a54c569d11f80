import { once } from 'node:events';
import type http from 'node:http';
import net, { type AddressInfo, type Socket } from 'node:net';
import type { Site } from '../request/site.ts';
import { bracketed, canonicalAddress } from '../text/address.ts';
import { createHttpServer } from './http-server.ts';
import { peerOf } from './peer.ts';
import { type Binding, type BoundSocket, listenError } from './ports.ts';
import { Reception } from './reception.ts';

/** Takes Node's HTTP/1 parser off new connections, and returns the function that puts it on one. */
function detachParser(server: http.Server): (socket: Socket) => void {
  const parsers = server.listeners('connection') as ((socket: Socket) => void)[];
  server.removeAllListeners('connection');
  return (socket) => parsers.forEach((parse) => parse.call(server, socket));
}

/** One address, and a worker's connections on it. Making one reads the certificates. */
export class Listener {
  private readonly server: http.Server;
  private readonly reception: Reception;
  private readonly sockets = new Set<Socket>();
  /** The HTTP/1 connections, above any TLS, each with its traffic when `closeIdle` last looked. */
  private readonly conversations = new Map<Socket, number | undefined>();

  constructor(
    private readonly site: Site,
    private readonly binding: Binding,
  ) {
    this.server = createHttpServer(site);
    const parse = detachParser(this.server);
    this.reception = new Reception(site, binding.configuredPort, (socket) => {
      this.conversations.set(socket, undefined);
      parse(socket.once('close', () => this.conversations.delete(socket)));
    });
    this.server.on('connection', (socket: Socket) => {
      this.sockets.add(socket);
      socket.on('error', () => socket.destroy()).once('close', () => this.sockets.delete(socket));
      this.reception.accept(socket);
    });
  }

  get connections(): number {
    return this.sockets.size;
  }

  get idleConnections(): number {
    return Array.from(this.conversations.keys()).filter((socket) => peerOf(socket).isIdle).length;
  }

  urlAt({ address, port }: AddressInfo): string {
    return `${this.reception.isSecure(canonicalAddress(address)) ? 'https' : 'http'}://${bracketed(address)}:${port}/`;
  }

  async open(socket: BoundSocket | undefined, backlog: number): Promise<void> {
    try {
      await once(this.server.listen(socket, backlog), 'listening');
    } catch (error) {
      throw listenError(this.binding, (error as NodeJS.ErrnoException).code);
    }
    const { errorLog, config } = this.site;
    this.server.on('error', ({ message }) =>
      errorLog({ level: 'error', module: 'core', message, server: config.mainServer }),
    );
  }

  /**
   * Accepts no more, and resolves when the last connection has ended. An idle one is left open, since a request may be
   * on its way: the next answer says `Connection: close`, or else `KeepAliveTimeout` ends it as usual.
   */
  async drain(): Promise<void> {
    // Not the HTTP server's own `close`, which drops idle connections.
    net.Server.prototype.close.call(this.server);
    this.server.prependListener('request', (_, response) => (response.shouldKeepAlive = false));
    this.closeHttp2();
    await Promise.all(Array.from(this.sockets, (socket) => new Promise((resolve) => socket.once('close', resolve))));
  }

  /** Tells HTTP/2 clients to take further requests to a new connection. */
  closeHttp2(): void {
    this.reception.close();
  }

  /** Closes the connections that have been idle and silent since the last call. */
  closeIdle(): void {
    for (const [socket, earlier] of this.conversations) {
      const traffic = socket.bytesRead + socket.bytesWritten;
      if (traffic === earlier && peerOf(socket).isIdle) socket.destroySoon();
      else this.conversations.set(socket, traffic);
    }
  }

  cutOff(): void {
    for (const socket of this.sockets) socket.destroy();
  }
}
