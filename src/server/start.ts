import fs from 'node:fs';
import type { Config } from '../config/config.ts';
import { processSettings } from '../directives/core/process.ts';
import { nativePath, toDiskError } from '../disk/local-disk.ts';
import { StartError } from '../request/module.ts';
import { createSite, type Site } from '../request/site.ts';
import type { Bytes } from '../text/bytes.ts';
import { type Binding, listen, type Listener } from './listeners.ts';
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

/** Binds every address or none. No request is read before this task ends, so none is answered as root. */
async function listenAll(site: Site, bindings: readonly Binding[]): Promise<Listener[]> {
  const results = await Promise.allSettled(bindings.map((binding) => listen(site, binding)));
  const listeners = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  const failure = results.find((result) => result.status === 'rejected');
  if (!failure) return listeners;
  await Promise.all(listeners.map((listener) => listener.close()));
  throw failure.reason;
}

/**
 * Opens the logs, binds, and gives up root. With `trialBindings` it runs beside the Apache that owns the
 * configuration: on those addresses, with its logs on the terminal, and without a pid file.
 */
export async function startServer(config: Config, trialBindings?: readonly Binding[]): Promise<RunningServer> {
  const bindings = trialBindings ?? configuredBindings(config);
  const logs = new Logs(config, trialBindings !== undefined);
  const site = await createSite(config, logs.errorLog);
  for (const start of site.phases.start) start(config, logs);
  const listeners = await listenAll(site, bindings);
  const pidFile = trialBindings ? undefined : config.mainServer.settings.of(processSettings).pidFile;
  if (pidFile !== undefined) writePidFile(pidFile);
  dropPrivileges(config);
  return {
    urls: listeners.map(({ url }) => url),
    stop: async () => {
      await Promise.all(listeners.map((listener) => listener.close()));
      if (pidFile !== undefined) removePidFile(pidFile);
    },
  };
}
