/** What Apache prints for `-S`, `-M` and `-D DUMP_...`, in the layout that scripts parse. */
import type { Config } from '../../config/config.ts';
import { lineOf, type Source } from '../../config/diagnostic.ts';
import type { Bytes } from '../../text/bytes.ts';
import { isExpansion, placeInFile } from '../report/location.ts';
import { dumpHosts } from './hosts.ts';
import { dumpRunSettings } from './run-settings.ts';

function depthOf(source: Source): number {
  if (!source.includedFrom) return 1;
  return depthOf(source.includedFrom.source) + (isExpansion(source) ? 0 : 1);
}

function includeLine(source: Source): Bytes {
  const { path, includedFrom } = source;
  return `${'  '.repeat(depthOf(source))}(${includedFrom ? lineOf(placeInFile(includedFrom)) : '*'}) ${path}`;
}

const dumpIncludes = ({ sources }: Config): Bytes[] => [
  'Included configuration files:',
  ...sources.filter(({ path }) => path.startsWith('/')).map(includeLine),
];

function dumpModules({ environment: { modules } }: Config): Bytes[] {
  // Those named htindex_* are inner parts of htindex_module.
  const builtIn = modules.loaded.filter(
    ({ name }) => !modules.requested.includes(name) && !name.startsWith('htindex_'),
  );
  return [
    'Loaded Modules:',
    ...builtIn.map(({ name }) => ` ${name}_module (static)`),
    ...modules.requested.map((name) => ` ${name}_module (shared)`),
  ];
}

/** In Apache's order. */
const DUMPS = {
  DUMP_INCLUDES: dumpIncludes,
  DUMP_VHOSTS: dumpHosts,
  DUMP_RUN_CFG: dumpRunSettings,
  DUMP_MODULES: dumpModules,
};

/** The lines of the dumps that `names` ask for. */
export const dump = (config: Config, names: readonly string[]): Bytes[] =>
  Object.entries(DUMPS).flatMap(([name, linesOf]) => (names.includes(name) ? linesOf(config) : []));
