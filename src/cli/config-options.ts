/** The options by which every command finds its configuration. They are Apache's own. */
import type { Command } from 'commander';
import type { ConfigOptions } from '../server/load.ts';

export interface ConfigFlags {
  readonly f?: string;
  readonly d?: string;
  readonly D?: string[];
  readonly C?: string[];
  readonly c?: string[];
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function withConfigFlags(command: Command): Command {
  return command
    .option('-f <file>', 'the Apache configuration file')
    .option('-d <folder>', 'the server root, until a ServerRoot line')
    .option('-D <name>', 'define a name for <IfDefine>', repeated)
    .option('-C <directive>', 'read this line before the file', repeated)
    .option('-c <directive>', 'read this line after the file', repeated);
}

export const toConfigOptions = ({ d, D, C, c }: ConfigFlags): ConfigOptions => ({
  serverRoot: d,
  define: D,
  before: C,
  after: c,
});
