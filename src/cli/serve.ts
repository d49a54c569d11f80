import cluster from 'node:cluster';
import { Command, InvalidArgumentError, Option } from 'commander';
import type { Config } from '../config/config.ts';
import { type Diagnostic, formatDiagnostic, isError } from '../config/diagnostic.ts';
import { processSettings } from '../directives/core/process.ts';
import { lacksLogFolder } from '../directives/log-config/destination.ts';
import type { Disk } from '../disk/disk.ts';
import { StartError } from '../request/module.ts';
import { sendCommand } from '../server/control.ts';
import { usableCores } from '../server/cores.ts';
import type { Binding } from '../server/ports.ts';
import { isRoot } from '../server/privileges.ts';
import { COMMANDS, type ServerCommand } from '../server/signals.ts';
import { type ConfigFlags, loadFolderOrFile, withConfigFlags } from './config-options.ts';
import { report, say } from './report.ts';

interface ListenFlag {
  readonly host: string;
  readonly port: number;
  readonly configuredPort: number | undefined;
}

interface ServeFlags extends ConfigFlags {
  readonly listen?: readonly ListenFlag[];
  readonly workers?: number;
  readonly k?: ServerCommand;
}

const MAX_WORKERS = 1024;

function readWorkerCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text) || Number(text) > MAX_WORKERS)
    throw new InvalidArgumentError(`Give a number from 1 to ${MAX_WORKERS}.`);
  return Number(text);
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

/** Its message is for a reload. A start prints the whole report instead. */
class BrokenConfig extends StartError {
  constructor(
    readonly config: Config,
    error: Diagnostic,
  ) {
    super(formatDiagnostic(error));
  }
}

function loadChecked(folder: string | undefined, flags: ServeFlags, disk: Disk): Config {
  const config = loadFolderOrFile(folder, flags, disk);
  const diagnostics = config.diagnostics.filter((one) => !flags.listen || !lacksLogFolder(one));
  const error = diagnostics.find(isError);
  if (error) throw new BrokenConfig({ ...config, diagnostics }, error);
  report({ ...config, diagnostics });
  return config;
}

function announce(urls: readonly string[], config: Config): void {
  for (const url of urls) console.log(`htindex is listening on ${url}`);
  if (isRoot() && config.mainServer.settings.of(processSettings).user === undefined)
    say('warning: serving as root, because the configuration names no User');
}

/** The configuration is read only for its `PidFile`, so a broken one can still stop its server. */
async function control(command: ServerCommand, config: Config): Promise<void> {
  const { pidFile } = config.mainServer.settings.of(processSettings);
  const error = config.diagnostics.find(isError);
  if (pidFile !== undefined && (await sendCommand(pidFile, command))) return;
  if (error) throw new BrokenConfig(config, error);
  if (pidFile === undefined) throw new StartError('-k finds the server by its PidFile, and the configuration has none');
  const absence = `no htindex is running with the PidFile ${pidFile}`;
  if (!command.endsWith('stop')) throw new StartError(absence);
  say(`htindex: ${absence}`);
}

async function serve(folder: string | undefined, flags: ServeFlags): Promise<void> {
  // A terminal that has gone away must not end the server.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  const { runPrimary } = await import('../server/primary.ts');
  const { runWorker } = await import('../server/worker.ts');
  const { k: command, listen, workers } = flags;
  try {
    if (cluster.isWorker) runWorker((disk) => loadFolderOrFile(folder, flags, disk));
    else if (command) await control(command, loadFolderOrFile(folder, flags));
    else
      await runPrimary({
        workers: workers ?? usableCores(),
        load: (disk) => loadChecked(folder, flags, disk),
        trialBindings: listen && ((config) => toBindings(listen, config)),
        onServing: announce,
      });
  } catch (error) {
    if (!(error instanceof BrokenConfig)) throw error;
    report(error.config);
    process.exit(1);
  }
}

export const serveCommand = withConfigFlags(new Command('serve'))
  .showHelpAfterError('See htindex serve --help. The address and port go after --listen.')
  .description('serve an Apache configuration (-f), or a folder with the built-in one')
  .argument('[folder]', 'the folder to serve (default: the working directory)')
  .option(
    '--listen <[port=]address:port>',
    'listen here in place of every Listen, and log to the terminal',
    readListenFlag,
  )
  .option('--workers <number>', 'how many processes serve (default: one for each core)', readWorkerCount)
  .addOption(new Option('-k <command>', 'stop or reload the running server').choices(COMMANDS).conflicts('listen'))
  .action(serve);
