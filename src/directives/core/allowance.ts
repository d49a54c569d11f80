/** How long a client is waited for, by `Timeout` and `RequestReadTimeout`. */
import type { Config, Server } from '../../config/config.ts';
import { coreSettings } from '../../request/core-settings.ts';
import { ANY_PACE, type Pace, paceSettings, type ReadStage } from '../reqtimeout.ts';

/** The longest that a timer can wait. */
const FOREVER_MS = 2 ** 31 - 1;

const toMilliseconds = (seconds: number): number => (seconds > 0 ? Math.min(seconds * 1000, FOREVER_MS) : FOREVER_MS);

/** In milliseconds. */
export const timeoutOf = (server: Server): number => toMilliseconds(server.settings.of(coreSettings).timeoutSeconds);

/** The time that a client has left. It is charged only for time in which the server waits for it. */
export class Allowance {
  private earned: number;
  private ceiling: number;
  private silence = 0;

  constructor(
    private readonly pace: Pace,
    private readonly maxSilence: number,
  ) {
    this.earned = toMilliseconds(pace.seconds);
    this.ceiling = toMilliseconds(pace.seconds > 0 ? pace.maxSeconds : 0);
  }

  get milliseconds(): number {
    return Math.min(this.earned, this.ceiling, this.maxSilence - this.silence);
  }

  /** Records that `bytes` came during a wait of `milliseconds`. */
  charge(milliseconds: number, bytes: number): void {
    const { minRate } = this.pace;
    this.earned += (minRate > 0 ? (bytes * 1000) / minRate : 0) - milliseconds;
    this.ceiling -= milliseconds;
    this.silence = bytes > 0 ? 0 : this.silence + milliseconds;
  }
}

function paceOf(stage: ReadStage, server: Server, config: Config): Pace {
  if (config.environment.modules.has('reqtimeout')) return server.settings.of(paceSettings)[stage];
  // Apache would wait for ever for a head that comes a byte at a time.
  return stage === 'body' ? ANY_PACE : { ...ANY_PACE, seconds: timeoutOf(server) / 1000 };
}

export const allowanceFor = (stage: ReadStage, server: Server, config: Config): Allowance =>
  new Allowance(paceOf(stage, server, config), timeoutOf(server));
