/** Which logs each server writes, and the writing. */
import { type Config, type Server, serversOf } from '../../config/config.ts';
import type { Sent, Services } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { compileLogFormat, type LogFormat } from './format.ts';
import { type AccessLog, logSettings } from './settings.ts';

interface OpenLog {
  readonly condition: AccessLog['condition'];
  readonly format: LogFormat;
  readonly write: (line: Bytes) => void;
}

const openLogs = new WeakMap<Server, readonly OpenLog[]>();

export const ownLogs = (server: Server): readonly AccessLog[] => server.section.settings.of(logSettings).logs;

function logsOf(server: Server, { mainServer }: Config): readonly AccessLog[] {
  const own = ownLogs(server);
  if (server === mainServer || own.length === 0) return ownLogs(mainServer);
  return [...own, ...ownLogs(mainServer).filter(({ isGlobal }) => isGlobal)];
}

/** A virtual host that shares the main server's logs also renames their formats, for every host. The last one wins. */
function formatOf(log: AccessLog, server: Server, { mainServer, virtualHosts }: Config): Bytes {
  const isShared = log.format !== undefined && ownLogs(mainServer).includes(log);
  const namers = isShared ? [mainServer, ...virtualHosts.filter((host) => ownLogs(host).length === 0)] : [server];
  const text = log.format ?? server.settings.of(logSettings).usualFormat;
  const meanings = namers.flatMap(({ settings }) => settings.of(logSettings).nicknames.get(lowerCase(text)) ?? []);
  return meanings.at(-1) ?? text;
}

export function openAccessLogs(config: Config, services: Services): void {
  for (const server of serversOf(config)) {
    const logs = logsOf(server, config).map((log) => ({
      condition: log.condition,
      format: compileLogFormat(formatOf(log, server, config), config.environment.modules),
      write: services.openLog(log.target),
    }));
    openLogs.set(server, logs);
  }
}

export function writeAccessLogs(request: Request, sent: Sent): void {
  const logs = openLogs.get(request.server);
  if (!logs?.length) return;
  // Every line is made before any is written, because a lookup of a name runs this hook again.
  const entries = logs
    .filter(({ condition }) => condition?.(request.first) ?? true)
    .map(({ format, write }) => ({ line: format(request, sent), write }));
  for (const { line, write } of entries) write(line);
}
