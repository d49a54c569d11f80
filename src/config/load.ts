import type { Disk } from '../disk/disk.ts';
import type { Bytes } from '../text/bytes.ts';
import { folderOf, withoutSlash } from '../text/path.ts';
import { Applier } from './applier.ts';
import type { Config } from './config.ts';
import { Diagnostics, DirectiveError } from './diagnostic.ts';
import type { Statement } from './directive.ts';
import { withEnvvars } from './envvars.ts';
import { Environment } from './environment.ts';
import { type ConfigModule, ModuleSet } from './module.ts';
import { DEFAULT_OPTIONS } from './options.ts';
import { ReadingStopped } from './quota.ts';
import { Reader } from './reader.ts';
import { GLOBAL_SCOPE } from './scope.ts';
import { Settings } from './settings.ts';
import { structure } from './structure.ts';

export interface LoadOptions {
  /** An absolute path. */
  readonly file: Bytes;
  readonly disk: Disk;
  readonly modules: readonly ConfigModule[];
  readonly variables: ReadonlyMap<Bytes, Bytes>;
  /** Until a `ServerRoot` line says otherwise. The default is the folder of `file`. */
  readonly serverRoot?: Bytes | undefined;
  /** Apache's `-D`, `-C` and `-c`. */
  readonly parameters?: readonly Bytes[];
  readonly before?: readonly Bytes[];
  readonly after?: readonly Bytes[];
}

interface Reading {
  readonly environment: Environment;
  readonly reader: Reader;
  readonly statements: readonly Statement[];
}

const MAIN_SERVER_SEED = Settings.ROOT.with(structure, { options: DEFAULT_OPTIONS });

function readAll(reader: Reader, { file, before = [], after = [] }: LoadOptions): Statement[] {
  const readLines = (lines: readonly Bytes[]): Statement[] =>
    lines.length === 0 ? [] : reader.readSource({ path: '-c/-C directives', text: lines.join('\n') });
  try {
    return [...readLines(before), ...reader.readFile(file), ...readLines(after)];
  } catch (error) {
    if (error instanceof ReadingStopped) reader.diagnostics.error(error.place, error.code, error.message);
    else if (error instanceof DirectiveError) reader.diagnostics.error(undefined, error.code, error.message);
    else throw error;
    return [];
  }
}

function readWith(options: LoadOptions, isOn: (module: ConfigModule) => boolean): Reading {
  const { disk, file, modules, variables, serverRoot = withoutSlash(folderOf(file)) } = options;
  const environment = new Environment(
    disk,
    new ModuleSet(modules, isOn),
    withEnvvars(disk, file, variables),
    serverRoot,
  );
  for (const name of options.parameters ?? []) environment.parameters.add(name);
  const reader = new Reader(environment, new Diagnostics());
  return { environment, reader, statements: readAll(reader, options) };
}

/** A configuration without any `LoadModule` has every implemented module, which is known only after reading it. */
function read(options: LoadOptions): Reading {
  const reading = readWith(options, (module) => module.builtIn === true);
  return reading.environment.modules.isExplicit ? reading : readWith(options, (module) => !module.unsupported);
}

/** Reads and checks a configuration. It binds, writes and runs nothing, and reports problems as diagnostics. */
export function loadConfig(options: LoadOptions): Config {
  const { environment, reader, statements } = read(options);
  const { diagnostics, sources } = reader;
  const main = new Applier(environment, diagnostics).build(options.file, statements, GLOBAL_SCOPE, MAIN_SERVER_SEED);
  const config: Config = {
    environment,
    mainServer: { section: main, settings: main.settings, addresses: [] },
    virtualHosts: main.settings.of(structure).virtualHosts.map((section) => ({
      section,
      settings: main.settings.merge(section.settings),
      addresses: section.addresses,
    })),
    sources,
    diagnostics: diagnostics.all,
  };
  for (const module of environment.modules.loaded) module.check?.(config, diagnostics);
  return config;
}
