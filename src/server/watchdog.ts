/**
 * Ends connections whose clients keep the server waiting. One clock looks at all of them, so a request sets no timer.
 * Time is counted in its ticks, so a server that is too busy to read does not blame its clients.
 */
import type { Socket } from 'node:net';
import type { Config, Server } from '../config/config.ts';
import { Allowance, allowanceFor } from '../directives/core/allowance.ts';
import { processSettings } from '../directives/core/process.ts';
import { ANY_PACE } from '../directives/reqtimeout.ts';

const TICK_MS = 200;
/** As in Apache, a client that is still sending gets time to read its answer before the connection is reset. */
export const LINGER_MS = 2000;
const LINGER_PACE = { ...ANY_PACE, seconds: 30 };

/** What the server waits for: the next request (`idle`), a part of one, or the client's end of the connection. */
export type Stage = 'handshake' | 'header' | 'idle' | 'closing';

export interface Watched {
  /** Undefined while a request is being answered. */
  readonly stage: Stage | undefined;
  /** How many requests have come. A stage starts anew with each. */
  readonly requests: number;
  /** The host of the latest request, whose `KeepAliveTimeout` applies. */
  readonly latestServer?: Server | undefined;
}

const watches = new Set<Watch>();
let clock: NodeJS.Timeout | undefined;

/** The clock of one connection. It starts with the handshake, and `follow` hands it on to a protocol. */
export class Watch {
  private watched: Watched;
  private expire = (): void => void this.wire.destroy();
  private stage: Stage | undefined;
  private requests = 0;
  private bytes = 0;
  private allowance: Allowance | undefined;

  /** `server` is the default one for the connection's address. */
  constructor(
    private readonly wire: Socket,
    private readonly server: Server,
    private readonly config: Config,
    stage: Stage,
  ) {
    this.watched = { stage, requests: 0 };
    watches.add(this);
    clock ??= setInterval(
      () => watches.forEach((watch) => (watch.wire.destroyed ? watch.stop() : watch.tick())),
      TICK_MS,
    ).unref();
  }

  /** `expire` should end the stage. If it does not, it is called again at the next tick. */
  follow(watched: Watched, expire: () => void): void {
    this.watched = watched;
    this.expire = expire;
  }

  private tick(): void {
    const { stage, requests } = this.watched;
    const bytes = this.wire.bytesRead;
    if (stage !== this.stage || requests !== this.requests) {
      [this.stage, this.requests] = [stage, requests];
      this.allowance = stage && this.allowanceFor(stage);
    } else if (this.allowance) {
      this.allowance.charge(TICK_MS, bytes - this.bytes);
      if (this.allowance.milliseconds <= 0) this.expire();
    }
    this.bytes = bytes;
  }

  private stop(): void {
    watches.delete(this);
    if (watches.size > 0) return;
    clearInterval(clock);
    clock = undefined;
  }

  private allowanceFor(stage: Stage): Allowance {
    if (stage === 'closing') return new Allowance(LINGER_PACE, LINGER_MS);
    if (stage !== 'idle') return allowanceFor(stage, this.server, this.config);
    const { keepAliveMilliseconds } = (this.watched.latestServer ?? this.server).settings.of(processSettings);
    return new Allowance({ ...ANY_PACE, seconds: keepAliveMilliseconds / 1000 }, keepAliveMilliseconds);
  }
}
