import type { Server } from '../config/config.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Request } from './request.ts';

/** From the gravest to the most talkative. */
export const LOG_LEVELS = [
  ...(['emerg', 'alert', 'crit', 'error', 'warn', 'notice', 'info', 'debug'] as const),
  ...(['trace1', 'trace2', 'trace3', 'trace4', 'trace5', 'trace6', 'trace7', 'trace8'] as const),
] as const;

export type LogLevel = (typeof LOG_LEVELS)[number];

export interface LogEntry {
  readonly level: LogLevel;
  /** The short name of the module that speaks, such as `autoindex`. */
  readonly module: string;
  /** Not yet escaped. */
  readonly message: Bytes;
  readonly server: Server;
  readonly request?: Request;
}

/** Receives the entries that `LogLevel` lets through. */
export type ErrorLog = (entry: LogEntry) => void;

export interface LogThresholds {
  readonly logLevel: LogLevel;
  readonly moduleLogLevels: ReadonlyMap<string, LogLevel>;
}

export function isLogged(level: LogLevel, module: string, thresholds: LogThresholds): boolean {
  const threshold = thresholds.moduleLogLevels.get(module) ?? thresholds.logLevel;
  return level === 'notice' || LOG_LEVELS.indexOf(level) <= LOG_LEVELS.indexOf(threshold);
}

/** `now` in microseconds. The wall clock ticks in milliseconds, so the finer clock supplies the last three digits. */
export function microtime(now = Date.now()): number {
  return now * 1000 + Math.floor(((performance.timeOrigin + performance.now()) % 1) * 1000);
}
