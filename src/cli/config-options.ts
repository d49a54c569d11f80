/** The options by which every command finds its configuration. The short ones are Apache's own. */
import { type Command, Option } from 'commander';
import type { Config } from '../config/config.ts';
import { type Dialect, DIALECTS } from '../directives/dialects/index.ts';
import { infoOf } from '../disk/disk.ts';
import { localDisk } from '../disk/local-disk.ts';
import { StartError } from '../request/module.ts';
import { type ConfigOptions, loadBuiltInConfig, loadLocalConfig } from '../server/load.ts';
import { fromUnicode } from '../text/bytes.ts';

export interface ConfigFlags {
  readonly f?: string;
  readonly d?: string;
  readonly D?: string[];
  readonly C?: string[];
  readonly c?: string[];
  readonly dialect?: Dialect;
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function withConfigFlags(command: Command): Command {
  return command
    .option('-f <file>', 'the Apache configuration file')
    .option('-d <folder>', 'the server root, until a ServerRoot line')
    .option('-D <name>', 'define a name for <IfDefine>', repeated)
    .option('-C <directive>', 'read this line before the file', repeated)
    .option('-c <directive>', 'read this line after the file', repeated)
    .addOption(new Option('--dialect <name>', 'read the configuration of an older or IBM server').choices(DIALECTS));
}

export const toConfigOptions = ({ d, D, C, c, dialect }: ConfigFlags): ConfigOptions => ({
  serverRoot: d,
  define: D,
  before: C,
  after: c,
  dialect,
});

/** The configuration that `-f` names, or else the built-in one for `folder`. */
export function loadFolderOrFile(folder: string | undefined, flags: ConfigFlags, disk = localDisk): Config {
  if (flags.f !== undefined) {
    if (folder !== undefined) throw new StartError('give either a folder or -f, not both');
    return loadLocalConfig(flags.f, toConfigOptions(flags), disk);
  }
  const path = fromUnicode(folder ?? '.');
  if (infoOf(disk, path)?.kind !== 'directory')
    throw new StartError(`${path} is not a folder; a configuration file goes after -f`);
  return loadBuiltInConfig(folder ?? '.', toConfigOptions(flags), disk);
}
