/** The work of `htindex export`, which is loaded only when that command runs. */
import { constants } from 'node:os';
import { resolve } from 'node:path';
import type { Config } from '../config/config.ts';
import { lacksLogFolder } from '../directives/log-config/destination.ts';
import { type Disk, infoOf } from '../disk/disk.ts';
import { localDisk } from '../disk/local-disk.ts';
import { exportSite } from '../export/index.ts';
import { ExportError, type ExportOptions, type Observer, type PageFormat } from '../export/options.ts';
import { loadBuiltInConfig, loadLocalConfig } from '../server/load.ts';
import { type Bytes, fromUnicode, toBuffer } from '../text/bytes.ts';
import { escapeControls } from '../text/escape.ts';
import { withSlash } from '../text/path.ts';
import { type ConfigFlags, toConfigOptions } from './config-options.ts';
import { report, say } from './report.ts';

export interface ExportFlags extends ConfigFlags, Partial<Omit<ExportOptions, 'out' | 'formats'>> {
  readonly out: string;
  readonly format?: readonly PageFormat[];
}

const CLEAR_LINE = '\r\x1b[K';
const ExitCode = { complete: 0, failed: 1, incomplete: 2 } as const;

/** Progress is one line of standard error, if that is a terminal. */
class Terminal implements Observer {
  readonly warnings = new Set<Bytes>();

  constructor(private readonly listsChanges: boolean) {}

  progress(line: Bytes): void {
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + line);
  }

  changed(action: string, path: Bytes): void {
    if (this.listsChanges) this.print(`${action} ${path}`);
  }

  leftOut(message: Bytes): void {
    if (this.warnings.has(message)) return;
    this.warnings.add(message);
    this.progress('');
    say(`warning: ${message}`);
  }

  print(line: Bytes): void {
    this.progress('');
    process.stdout.write(toBuffer(`${escapeControls(line)}\n`));
  }
}

function load(source: string | undefined, flags: ExportFlags, disk: Disk): Config {
  if (flags.f === undefined) return loadBuiltInConfig(source ?? '.', toConfigOptions(flags), disk);
  return loadLocalConfig(flags.f, toConfigOptions(flags));
}

async function openSource(source: string | undefined, { files }: ExportFlags, observer: Observer): Promise<Disk> {
  if (source === undefined) return localDisk;
  const path = fromUnicode(resolve(source));
  const kind = infoOf(localDisk, path)?.kind;
  if (kind === 'directory') return localDisk;
  if (kind !== 'file') throw new ExportError(`${path} is neither a folder nor an archive`);
  if (files === 'source' || files === 'copy')
    throw new ExportError(`--files ${files} needs the files on the disk: unpack the archive, or give a URL`);
  const { withArchive } = await import('../export/archive/index.ts');
  return withArchive(path, observer);
}

async function run(source: string | undefined, flags: ExportFlags, terminal: Terminal): Promise<number> {
  if (flags.out === '') throw new ExportError('--out needs the name of a folder');
  if (source !== undefined && flags.f !== undefined) throw new ExportError('give either a source or -f, not both');
  const disk = await openSource(source, flags, terminal);
  const config = load(source, flags, disk);
  const diagnostics = config.diagnostics.filter((one) => !lacksLogFolder(one));
  if (!report({ ...config, diagnostics })) return ExitCode.failed;
  const { url = '/', format: formats = ['html'], files = disk === localDisk ? 'source' : 'none' } = flags;
  const options = { ...flags, url, formats, files, out: withSlash(fromUnicode(resolve(flags.out))) };
  const { written, unchanged, removed } = await exportSite(config, disk, options, terminal);
  terminal.print(`${flags.dryRun ? 'dry run: ' : ''}${written} written, ${unchanged} unchanged, ${removed} removed`);
  return terminal.warnings.size > 0 ? ExitCode.incomplete : ExitCode.complete;
}

export async function runExport(source: string | undefined, flags: ExportFlags): Promise<void> {
  const terminal = new Terminal(flags.dryRun ?? false);
  // An orderly exit removes the half-written file.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  // The reader has left, as `head` does.
  process.stdout.on('error', () => process.exit(ExitCode.failed));
  try {
    process.exitCode = await run(source, flags, terminal);
  } catch (error) {
    if (!(error instanceof ExportError)) throw error;
    terminal.progress('');
    say(`htindex: ${error.message}`);
    process.exitCode = ExitCode.failed;
  }
}
