import { resolve } from 'node:path';
import { Command, Option } from 'commander';
import { audit, auditHtaccess } from '../check/audit/index.ts';
import { dump } from '../check/dumps/index.ts';
import { type Finding, toFindings } from '../check/report/findings.ts';
import { FORMATS } from '../check/report/formats.ts';
import { forgiveLacks } from '../check/report/offline.ts';
import type { Config } from '../config/config.ts';
import { type Diagnostic, isError } from '../config/diagnostic.ts';
import { suggestDialects } from '../directives/dialects/accepting.ts';
import { loadLocalConfig } from '../server/load.ts';
import { fromUnicode } from '../text/bytes.ts';
import { type ConfigFlags, toConfigOptions, withConfigFlags } from './config-options.ts';
import { withProgress } from './progress.ts';
import { print, say, sayFindings, writeOut } from './report.ts';

const FORMAT_NAMES = ['text', 'json', 'github', 'sarif'] as const;

interface ConfigtestFlags extends ConfigFlags {
  readonly htaccess?: boolean;
  readonly offline?: boolean;
  readonly strict?: boolean;
  readonly format: (typeof FORMAT_NAMES)[number];
  readonly S?: boolean;
  readonly M?: boolean;
}

/** Having no `LoadModule`, it has every module. */
const EMPTY_CONFIGURATION = '/dev/null';

const isDump = (name: string): boolean => /^DUMP_(INCLUDES|VHOSTS|RUN_CFG|MODULES)$/.test(name);

/** As in Apache, `-S` and `-M` are short for `-D`. */
const definedNames = ({ D = [], S, M }: ConfigtestFlags): string[] => [
  ...D,
  ...(S ? ['DUMP_VHOSTS', 'DUMP_RUN_CFG'] : []),
  ...(M ? ['DUMP_MODULES'] : []),
];

function load(flags: ConfigtestFlags, define: readonly string[]): Config {
  const config = loadLocalConfig(flags.f ?? EMPTY_CONFIGURATION, { ...toConfigOptions(flags), define });
  return flags.offline ? { ...config, diagnostics: forgiveLacks(config.diagnostics, config) } : config;
}

async function examine(config: Config, file: string | undefined, flags: ConfigtestFlags): Promise<Diagnostic[]> {
  const { f, htaccess, offline } = flags;
  // With --htaccess the site's files are taken to be here, even if the rest of the machine is not.
  const found = await (file === undefined
    ? withProgress((onProgress) => audit(config, { htaccess, offline: offline && !htaccess, onProgress }))
    : auditHtaccess(fromUnicode(resolve(file)), config, { offline, standalone: f === undefined }));
  const further = flags.dialect ? found : suggestDialects(found);
  // Asked about one file, only the errors around it matter: they put the answer in doubt.
  const own = file === undefined ? config.diagnostics : config.diagnostics.filter(isError);
  return [...own, ...(offline ? forgiveLacks(further, config) : further)];
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function sayVerdict(findings: readonly Finding[], hasPassed: boolean): void {
  const errors = findings.filter(isError).length;
  if (hasPassed) say('Syntax OK');
  else if (errors === 0) say(`${counted(findings.length, 'warning')}, and --strict allows none`);
  else if (errors > 1) say(counted(errors, 'error'));
}

async function configtest(file: string | undefined, flags: ConfigtestFlags, command: Command): Promise<void> {
  const { f, format, strict } = flags;
  const define = definedNames(flags);
  const isDumping = define.some(isDump);
  if (f === undefined && (file === undefined || isDumping)) command.error('error: name the file to check with -f');
  if (f === undefined && file?.endsWith('.conf'))
    say(`note: ${fromUnicode(file)} is read as an .htaccess; a configuration file goes after -f`);
  if (isDumping && (format !== 'text' || file !== undefined || flags.htaccess))
    command.error('error: -S, -M and -D DUMP_... go with neither --format nor .htaccess files');

  const config = load(flags, define);
  const diagnostics = isDumping ? config.diagnostics : await examine(config, file, flags);
  const findings = toFindings(diagnostics, config);
  const hasPassed = strict ? findings.length === 0 : !findings.some(isError);
  process.exitCode = hasPassed ? 0 : 1;

  if (format === 'text') sayFindings(findings);
  else writeOut(Buffer.from(FORMATS[format](findings)));
  if (isDumping && hasPassed) print(dump(config, define));
  else if (format === 'text') sayVerdict(findings, hasPassed);
}

export const configtestCommand = withConfigFlags(new Command('configtest'))
  .description('check a configuration, without binding, writing or running anything (also: htindex -t)')
  .argument('[htaccess]', 'check this .htaccess alone; with -f, against the overrides in force there')
  .option('--htaccess', 'also check every .htaccess under the document roots and aliases')
  .option('--offline', 'only warn of files, folders, users and variables that this machine lacks')
  .option('--strict', 'fail on warnings too')
  .addOption(new Option('--format <name>', 'all but text go to standard output').choices(FORMAT_NAMES).default('text'))
  .option('-S', 'list the virtual hosts and the run settings')
  .option('-M', 'list the loaded modules')
  .action(configtest);
