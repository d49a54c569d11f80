import { Command, InvalidArgumentError } from 'commander';
import type { Config } from '../config/config.ts';
import { processSettings } from '../directives/core/process.ts';
import { LOG_FOLDER_MISSING } from '../directives/log-config/destination.ts';
import { localDisk } from '../disk/local-disk.ts';
import { infoOf } from '../disk/disk.ts';
import { StartError } from '../request/module.ts';
import type { Binding } from '../server/listeners.ts';
import { loadBuiltInConfig, loadLocalConfig } from '../server/load.ts';
import { isRoot } from '../server/privileges.ts';
import { startServer } from '../server/start.ts';
import { fromUnicode } from '../text/bytes.ts';
import { type ConfigFlags, toConfigOptions, withConfigFlags } from './config-options.ts';
import { report, say } from './report.ts';

interface ListenFlag {
  readonly host: string;
  readonly port: number;
  readonly configuredPort: number | undefined;
}

interface ServeFlags extends ConfigFlags {
  readonly listen?: readonly ListenFlag[];
}

function readListenFlag(text: string, earlier: readonly ListenFlag[] = []): ListenFlag[] {
  const [, configured, v6, name, port] = /^(?:(\d+)=)?(?:\[(.+)\]:|([^:=]+):)?(\d+)$/.exec(text) ?? [];
  if (port === undefined || Number(port) > 65535)
    throw new InvalidArgumentError('Write it like 127.0.0.1:8080 or 443=127.0.0.1:8443.');
  return [
    ...earlier,
    {
      host: v6 ?? name ?? '127.0.0.1',
      port: Number(port),
      configuredPort: configured ? Number(configured) : undefined,
    },
  ];
}

/** An address without `PORT=` stands for port 80, or for the first `Listen` if the configuration has none on 80. */
function toBindings(flags: readonly ListenFlag[], config: Config): Binding[] {
  const ports = config.mainServer.settings.of(processSettings).listens.map(({ port }) => port);
  const usualPort = ports.includes(80) ? 80 : (ports[0] ?? 80);
  return flags.map(({ host, port, configuredPort = usualPort }) => ({ host, port, configuredPort }));
}

function load(folder: string | undefined, flags: ServeFlags): Config {
  if (flags.f !== undefined) {
    if (folder !== undefined) throw new StartError('give either a folder or -f, not both');
    return loadLocalConfig(flags.f, toConfigOptions(flags));
  }
  const path = fromUnicode(folder ?? '.');
  if (infoOf(localDisk, path)?.kind !== 'directory')
    throw new StartError(`${path} is not a folder; a configuration file goes after -f`);
  return loadBuiltInConfig(folder ?? '.', toConfigOptions(flags));
}

async function serve(folder: string | undefined, flags: ServeFlags): Promise<void> {
  // A terminal that has gone away must not end the server.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  const config = load(folder, flags);
  const diagnostics = config.diagnostics.filter(({ code }) => !flags.listen || code !== LOG_FOLDER_MISSING);
  if (!report({ ...config, diagnostics })) process.exit(1);
  const server = await startServer(config, flags.listen && toBindings(flags.listen, config));
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.once(signal, () => void server.stop().then(() => process.exit(0)));
  for (const url of server.urls) console.log(`htindex is listening on ${url}`);
  if (isRoot()) say('warning: serving as root, because the configuration names no User');
}

export const serveCommand = withConfigFlags(new Command('serve'))
  .description('serve an Apache configuration (-f), or a folder with the built-in one')
  .argument('[folder]', 'the folder to serve (default: the working directory)')
  .option(
    '--listen <[port=]address:port>',
    'listen here in place of every Listen, and log to the terminal',
    readListenFlag,
  )
  .action(serve);
