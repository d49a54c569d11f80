import fs from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Config } from '../config/config.ts';
import { processSettings } from '../directives/core/process.ts';
import { nativePath, toDiskError } from '../disk/local-disk.ts';
import { StartError } from '../request/module.ts';
import { createSite } from '../request/site.ts';
import type { Bytes } from '../text/bytes.ts';
import { type Binding, Listener } from './listeners.ts';
import { Logs } from './logs.ts';
import { dropPrivileges } from './privileges.ts';

export interface RunningServer {
  readonly urls: readonly string[];
  stop(): Promise<void>;
}

function configuredBindings(config: Config): Binding[] {
  const { listens } = config.mainServer.settings.of(processSettings);
  if (listens.length === 0) throw new StartError('the configuration has no Listen: add one, or use --listen');
  return listens.map(({ host, port }) => ({ host, port, configuredPort: port }));
}

function writePidFile(path: Bytes): void {
  try {
    fs.writeFileSync(nativePath(path), `${process.pid}\n`);
  } catch (error) {
    throw new StartError(`cannot write the PidFile ${path}: ${toDiskError(error).reason}`);
  }
}

function removePidFile(path: Bytes): void {
  try {
    fs.unlinkSync(nativePath(path));
  } catch {
    // Root wrote it, and the user that the server has become may not be allowed to remove it.
  }
}

/**
 * Opens the logs, binds, and gives up root. With `trialBindings` it runs beside the Apache that owns the
 * configuration: on those addresses, with its logs on the terminal, and without a pid file.
 */
export async function startServer(config: Config, trialBindings?: readonly Binding[]): Promise<RunningServer> {
  const bindings = trialBindings ?? configuredBindings(config);
  const pidFile = trialBindings ? undefined : config.mainServer.settings.of(processSettings).pidFile;
  const logs = new Logs(config, trialBindings !== undefined);
  const listeners: Listener[] = [];
  let ownPidFile: Bytes | undefined;
  const stop = async (): Promise<void> => {
    await Promise.all(listeners.map((listener) => listener.close()));
    // The requests that were cut off are logged in this turn.
    await nextTurn();
    await logs.close();
    if (ownPidFile !== undefined) removePidFile(ownPidFile);
  };

  try {
    const site = await createSite(config, logs.errorLog);
    listeners.push(...bindings.map((binding) => new Listener(site, binding)));
    for (const start of site.phases.start) start(config, logs);
    await logs.started();
    for (const listener of listeners) await listener.bind(bindings);
    if (pidFile !== undefined) writePidFile(pidFile);
    ownPidFile = pidFile;
    dropPrivileges(config);
  } catch (error) {
    await stop();
    throw error;
  }
  // Only now, so that no request is read as root.
  for (const listener of listeners) listener.open();
  return { urls: listeners.map(({ url }) => url), stop };
}
