import type { Config } from '../../config/config.ts';
import type { Exchange } from '../../request/exchange.ts';
import type { Sent } from '../../request/module.ts';
import { type Census, NO_TOTALS, type WorkerState } from './census.ts';

/** The counters of one process. Nothing leaves it until someone asks for the status page. */
export class Scoreboard {
  private readonly startTime = Date.now();
  /** Only counted: a `Set` would keep each finished request alive until the next full garbage collection. */
  private running = 0;
  private readonly countOut = (): number => this.running--;
  private accesses = 0;
  private bytes = 0;
  private microseconds = 0;

  /** A server replaces this with one that asks all its workers. */
  takeCensus = (): Promise<Census> => {
    const { startTime } = this;
    const workers = [this.state()];
    return Promise.resolve({ startTime, generation: 1, workers, departed: NO_TOTALS });
  };

  begin(exchange: Exchange): void {
    if (exchange.hasDeferred(this.countOut)) return;
    this.running++;
    exchange.defer(this.countOut);
  }

  count({ bodyBytes, microseconds }: Sent): void {
    this.accesses++;
    this.bytes += bodyBytes;
    this.microseconds += microseconds;
  }

  /** Only a server knows of connections without a request. */
  state(): WorkerState {
    const { accesses, bytes, microseconds } = this;
    const { user, system } = process.cpuUsage();
    const totals = { accesses, bytes, microseconds, userSeconds: user / 1e6, systemSeconds: system / 1e6 };
    const requests = this.running;
    return { pid: process.pid, isStopping: false, requests, connections: requests, idleConnections: 0, totals };
  }
}

const createScoreboard = (): Scoreboard => new Scoreboard();

export const scoreboardOf = ({ environment }: Config): Scoreboard => environment.shared(createScoreboard);
