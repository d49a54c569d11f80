import type { Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import type { Server } from '../config/config.ts';
import type { Connection, Flaw, TlsDetails } from '../request/exchange.ts';
import { canonicalAddress } from '../text/address.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Stage, Watched } from './watchdog.ts';

/** Node goes on reading requests while an answer is pending, and each of them takes memory. */
const MAX_WAITING_REQUESTS = 1024;

export function tlsDetailsOf(socket: TLSSocket, serverName: Bytes | undefined): TlsDetails {
  return {
    serverName,
    protocol: socket.getProtocol() ?? '',
    cipher: socket.getCipher().name,
    isResumed: socket.isSessionReused(),
    certificate: () => socket.getX509Certificate(),
  };
}

/** `localPort` is the port that the configuration is to see, if not the socket's. */
export function connectionOf(socket: Socket, localPort = socket.localPort ?? 0): Connection {
  const { servername } = socket as { servername?: string | false };
  return {
    remoteAddress: canonicalAddress(socket.remoteAddress ?? ''),
    remotePort: socket.remotePort ?? 0,
    localAddress: canonicalAddress(socket.localAddress ?? ''),
    localPort,
    tls: socket instanceof TLSSocket ? tlsDetailsOf(socket, servername === false ? undefined : servername) : undefined,
  };
}

export interface Traffic {
  readonly wireBytesIn: number;
  readonly wireBytesOut: number;
}

/** Answers one request, and later calls `onEnd`, however that went. */
type Turn = (earlierRequests: number, onEnd: () => void) => void;

/** What the requests of one connection share. */
export class Peer implements Watched {
  /** Aborted once the client has sent something that is not HTTP, after which nothing more can be read. */
  readonly parsing = new AbortController();
  /** False on someone else's server, which keeps its own clocks. */
  isWatched = false;
  latestServer: Server | undefined;
  requests = 0;
  private answered = 0;
  /** The first is under way. */
  private readonly turns: Turn[] = [];
  private counted: Traffic = { wireBytesIn: 0, wireBytesOut: 0 };

  /** `wire` is the `socket`, or the one beneath its TLS. A `flaw` refuses every request. */
  constructor(
    readonly connection: Connection,
    readonly socket: Socket,
    readonly wire: Socket,
    readonly flaw?: Flaw,
  ) {}

  get isIdle(): boolean {
    return this.answered === this.requests;
  }

  get stage(): Stage | undefined {
    if (!this.isIdle) return undefined;
    if (!this.socket.writable) return 'closing';
    return this.requests === 0 || this.wire.bytesRead > this.counted.wireBytesIn ? 'header' : 'idle';
  }

  /** Answers pipelined requests one by one, so that a client holds at most one file or script. */
  enqueue(turn: Turn): void {
    if (++this.requests - this.answered > MAX_WAITING_REQUESTS) this.wire.destroy();
    if (this.turns.push(turn) === 1) turn(this.answered, this.endTurn);
  }

  private readonly endTurn = (): void => {
    this.answered++;
    this.turns.shift();
    this.turns[0]?.(this.answered, this.endTurn);
  };

  /** The bytes since the last call. When later requests have been read too, this one counts as `estimateSize` says. */
  takeTraffic(estimateSize: () => number): Traffic {
    const before = this.counted;
    const limit = this.requests - this.answered > 1 ? before.wireBytesIn + estimateSize() : Infinity;
    this.counted = { wireBytesIn: Math.min(this.wire.bytesRead, limit), wireBytesOut: this.wire.bytesWritten };
    return {
      wireBytesIn: this.counted.wireBytesIn - before.wireBytesIn,
      wireBytesOut: this.counted.wireBytesOut - before.wireBytesOut,
    };
  }
}

const peers = new WeakMap<Socket, Peer>();

export function setPeer(socket: Socket, peer: Peer): Peer {
  peers.set(socket, peer);
  return peer;
}

/** A socket of someone else's server gets its peer with its first request. */
export const peerOf = (socket: Socket): Peer =>
  peers.get(socket) ?? setPeer(socket, new Peer(connectionOf(socket), socket, socket));
