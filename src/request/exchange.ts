import type { X509Certificate } from 'node:crypto';
import type { Bytes } from '../text/bytes.ts';
import { inSequence, type Soon } from '../text/soon.ts';
import type { Table } from '../text/table.ts';
import { microtime } from './log.ts';
import type { Status } from './status.ts';

export interface TlsDetails {
  /** The name that the client asked for in the handshake. */
  readonly serverName: Bytes | undefined;
  readonly protocol: Bytes;
  readonly cipher: Bytes;
  readonly isResumed?: boolean;
  /** The server's own. */
  readonly certificate?: () => X509Certificate | undefined;
}

/** One object for all the requests on it. Addresses are in canonical form, with IPv4 never mapped into IPv6. */
export interface Connection {
  readonly remoteAddress: Bytes;
  readonly remotePort: number;
  readonly localAddress: Bytes;
  /** The port as the configuration knows it, which with `--listen` is not the socket's. */
  readonly localPort: number;
  readonly tls?: TlsDetails | undefined;
}

/** Why a request is refused before any module sees it. */
export interface Flaw {
  readonly status: Status;
  readonly reason: Bytes;
}

/** A request as the client sent it. */
export interface Message {
  readonly method: Bytes;
  readonly target: Bytes;
  /** Such as `HTTP/1.1`. */
  readonly protocol: Bytes;
  /** Repeated fields are joined with commas. */
  readonly headers: Table;
  readonly body?: AsyncIterable<Buffer>;
  /** The first line, where the other fields do not spell it. */
  readonly line?: Bytes;
  readonly flaw?: Flaw | undefined;
}

/** Unwinds the synchronous pipeline while slow work is done. Code that catches errors must let it pass. */
export class Suspension extends Error {
  constructor(readonly work: Promise<unknown>) {
    super('the pipeline waits for slow work, and must be run inside settle()');
  }
}

/** Runs `step`, and again from its start whenever it had to wait. It must build its own requests each time. */
export function settle<T>(step: () => T): Soon<T> {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof Suspension)) throw error;
    return settleAfter(error, step);
  }
}

async function settleAfter<T>(suspension: Suspension, step: () => T): Promise<T> {
  await suspension.work;
  return settle(step);
}

/** Settles a step for each item, one after the other. */
export function settleEach<Item>(items: readonly Item[], step: (item: Item) => void): Soon<unknown> {
  return inSequence<Item, unknown>(items, undefined, (_, item) => settle(() => step(item)));
}

/** One request from a client and its answer: what all the sub-requests and internal redirects on the way share. */
export class Exchange {
  /**
   * Goes up whenever anything is read that could differ for another client: its connection, headers, user or
   * environment, or the time. Work during which it stands still gives everyone the same result.
   */
  personalReads = 0;
  private readonly start = Date.now();
  /** When the request came, in microseconds since 1970. */
  readonly microtime = this.readClock(this.start);
  private results: Map<string, unknown> | undefined;
  private cleanups: (() => void)[] | undefined = [];

  constructor(
    private readonly ownConnection: Connection,
    private readonly ownMessage: Message,
    /** How many requests the connection carried before this one. */
    readonly earlierRequests = 0,
  ) {}

  noteRead(): void {
    this.personalReads++;
  }

  /** For reads that make no answer personal, such as those for the log, or for variables, whose readers are recorded. */
  unrecorded<T>(action: () => T): T {
    const { personalReads } = this;
    const result = action();
    this.personalReads = personalReads;
    return result;
  }

  /** Not personal: whatever is shared between clients is kept apart by this. */
  get isSecure(): boolean {
    return this.ownConnection.tls !== undefined;
  }

  get connection(): Connection {
    this.noteRead();
    return this.ownConnection;
  }

  get message(): Message {
    this.noteRead();
    return this.ownMessage;
  }

  /** When the request came, in milliseconds since 1970. */
  get time(): number {
    this.noteRead();
    return this.start;
  }

  /** The result of `compute`, which runs once in this exchange for each `key`. */
  once<T>(key: string, compute: () => T): T {
    this.noteRead();
    this.results ??= new Map();
    if (!this.results.has(key)) this.results.set(key, compute());
    return this.results.get(key) as T;
  }

  /** Like `once` for slow work, such as DNS or a password hash: the pipeline stops, waits, and starts again. */
  waitFor<T>(key: string, work: () => Promise<T>): T {
    this.noteRead();
    const results = (this.results ??= new Map());
    if (results.has(key)) return results.get(key) as T;
    throw new Suspension(work().then((result) => results.set(key, result)));
  }

  /** Whether `once` or `waitFor` already holds a result for `key`. */
  knows(key: string): boolean {
    return this.results?.has(key) ?? false;
  }

  /** Whether the answer is sent or the client has left. */
  get hasEnded(): boolean {
    return this.cleanups === undefined;
  }

  /** Runs `cleanup` once the exchange has ended, however it ends. */
  defer(cleanup: () => void): void {
    if (this.cleanups) this.cleanups.push(cleanup);
    else cleanup();
  }

  hasDeferred(cleanup: () => void): boolean {
    return this.cleanups?.includes(cleanup) ?? false;
  }

  /** Runs every cleanup, even if one throws. */
  end(onError: (error: unknown) => void = () => undefined): void {
    const cleanups = this.cleanups ?? [];
    this.cleanups = undefined;
    for (const cleanup of cleanups) {
      try {
        cleanup();
      } catch (error) {
        onError(error);
      }
    }
  }

  protected readClock(now: number): number {
    return microtime(now);
  }
}
