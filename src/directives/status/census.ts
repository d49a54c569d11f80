/** What is known of the whole server at one moment. */

export interface Totals {
  readonly accesses: number;
  readonly bytes: number;
  readonly microseconds: number;
  readonly userSeconds: number;
  readonly systemSeconds: number;
}

export interface WorkerState {
  readonly pid: number;
  /** It accepts no more, and ends with its last connection. */
  readonly isStopping: boolean;
  /** Those under way. */
  readonly requests: number;
  readonly connections: number;
  readonly idleConnections: number;
  readonly totals: Totals;
}

export interface Census {
  /** In milliseconds since 1970. */
  readonly startTime: number;
  /** 1 at the start, and one more with each reload. */
  readonly generation: number;
  readonly workers: readonly WorkerState[];
  /** Of the workers that have ended. */
  readonly departed: Totals;
}

export const NO_TOTALS: Totals = { accesses: 0, bytes: 0, microseconds: 0, userSeconds: 0, systemSeconds: 0 };

export const addTotals = (a: Totals, b: Totals): Totals => ({
  accesses: a.accesses + b.accesses,
  bytes: a.bytes + b.bytes,
  microseconds: a.microseconds + b.microseconds,
  userSeconds: a.userSeconds + b.userSeconds,
  systemSeconds: a.systemSeconds + b.systemSeconds,
});
