/** The part of a start that the primary does in order to check it, and that each worker then does for itself. */
import type { Config } from '../config/config.ts';
import type { ErrorLog } from '../request/log.ts';
import { StartError } from '../request/module.ts';
import { createSite } from '../request/site.ts';
import { type Bytes, fromUnicode } from '../text/bytes.ts';
import { Listener } from './listeners.ts';
import type { Logs } from './logs.ts';
import type { Binding } from './ports.ts';

/** Reads the certificates, and lets the modules open their logs. Throws a `StartError`. */
export async function prepareListeners(
  config: Config,
  bindings: readonly Binding[],
  logs: Logs,
  errorLog: ErrorLog = logs.errorLog,
): Promise<Listener[]> {
  logs.openErrorLogs();
  const site = await createSite(config, errorLog);
  const listeners = bindings.map((binding) => new Listener(site, binding));
  for (const start of site.phases.start) start(config, logs);
  await logs.started();
  return listeners;
}

/** Anything but a `StartError` is a bug, and keeps its stack. */
export function reasonOf(error: unknown): Bytes {
  if (error instanceof StartError) return error.message;
  return fromUnicode((error instanceof Error ? error.stack : undefined) ?? String(error));
}
