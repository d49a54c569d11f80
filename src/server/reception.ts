/** Finds out what a new connection speaks, and hands it to TLS, HTTP/1 or HTTP/2. */
import type { Socket } from 'node:net';
import type { Server as TlsServer, TLSSocket } from 'node:tls';
import { type Server, serversOf } from '../config/config.ts';
import { chooseProtocol, speaksCleartextHttp2 } from '../directives/http2.ts';
import { handshakeServer, usesTls } from '../directives/ssl/hosts.ts';
import type { Connection, Flaw } from '../request/exchange.ts';
import type { Site } from '../request/site.ts';
import type { Bytes } from '../text/bytes.ts';
import { createTlsServer } from './certificates.ts';
import { readGreeting } from './greeting.ts';
import { Http2Sessions } from './http2.ts';
import { endWaiting } from './irregular.ts';
import { connectionOf, Peer, setPeer, tlsDetailsOf } from './peer.ts';
import { Watch } from './watchdog.ts';

const NOT_ENCRYPTED: Flaw = { status: 400, reason: 'plain HTTP was sent to a port that expects TLS' };
/** The longest that a timer can wait. The watchdog ends a slow handshake. */
const FOREVER_MS = 2 ** 31 - 1;

const mayAnswerOn = ({ addresses }: Server, port: number): boolean =>
  addresses.length === 0 || addresses.some((address) => (address.port ?? port) === port);

const addressesOf = ({ remoteAddress, remotePort, localAddress }: Socket): string =>
  [remoteAddress, remotePort, localAddress].join(' ');

export class Reception {
  private readonly tlsServers: ReadonlyMap<Server, TlsServer>;
  /** What to do when a handshake is done. Node does not say which socket lies beneath, so they go by address. */
  private readonly handshakes = new Map<string, (socket: TLSSocket) => void>();
  private readonly http2: Http2Sessions;

  /** Reads the certificates of the servers on `port`, which is the port as the configuration knows it. */
  constructor(
    private readonly site: Site,
    private readonly port: number,
    private readonly speakHttp1: (socket: Socket) => void,
  ) {
    const secured = serversOf(site.config).filter(
      (server) => mayAnswerOn(server, port) && usesTls(server, site.config),
    );
    this.tlsServers = new Map(secured.map((server) => [server, this.prepareTls(server)]));
    this.http2 = new Http2Sessions(site);
  }

  /** Whether a client of this local address has to speak TLS. */
  isSecure(localAddress: string): boolean {
    return this.tlsServers.has(this.site.hosts.at({ localAddress, localPort: this.port }).defaultServer);
  }

  accept(socket: Socket): void {
    const connection = connectionOf(socket, this.port);
    const { defaultServer } = this.site.hosts.at(connection);
    const isSecure = this.tlsServers.has(defaultServer);
    const watch = new Watch(socket, defaultServer, this.site.config, isSecure ? 'handshake' : 'header');
    if (!isSecure && !speaksCleartextHttp2(defaultServer, this.site.config)) {
      this.startHttp1(new Peer(connection, socket, socket), watch);
      return;
    }
    // Unless it turns out to speak HTTP/1, a client that stops sending has left.
    socket.allowHalfOpen = false;
    readGreeting(socket, (greeting) => {
      if (isSecure && greeting.kind === 'tls') this.shakeHands(socket, connection, greeting.serverName, watch);
      else if (!isSecure && greeting.kind === 'http2') this.http2.accept(socket, connection, watch);
      else this.startHttp1(new Peer(connection, socket, socket, isSecure ? NOT_ENCRYPTED : undefined), watch);
    });
  }

  close(): void {
    this.http2.close();
  }

  private startHttp1(peer: Peer, watch: Watch): void {
    const { socket } = peer;
    peer.isWatched = true;
    socket.allowHalfOpen = peer.wire.allowHalfOpen = true;
    watch.follow(peer, () => endWaiting(this.site, peer));
    setPeer(socket, peer);
    this.speakHttp1(socket);
    socket.resume();
  }

  private prepareTls(server: Server): TlsServer {
    const { site } = this;
    return createTlsServer(server, site.disk, {
      handshakeTimeout: FOREVER_MS,
      ALPNCallback: ({ protocols }) => chooseProtocol(server, site.config, protocols),
    })
      .on('tlsClientError', (_, socket) => socket.destroy())
      .on('secureConnection', (socket) => {
        const proceed = this.handshakes.get(addressesOf(socket));
        if (proceed) proceed(socket);
        else socket.destroy();
      });
  }

  private shakeHands(wire: Socket, plain: Connection, serverName: Bytes | undefined, watch: Watch): void {
    const key = addressesOf(wire);
    wire.once('close', () => this.handshakes.delete(key));
    this.handshakes.set(key, (socket) => {
      const connection = { ...plain, tls: tlsDetailsOf(socket, serverName) };
      if (socket.alpnProtocol === 'h2') this.http2.accept(socket, connection, watch);
      else this.startHttp1(new Peer(connection, socket, wire), watch);
    });
    this.tlsServers.get(handshakeServer(this.site, plain, serverName))?.emit('connection', wire);
  }
}
