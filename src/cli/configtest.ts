import { Command } from 'commander';
import { loadLocalConfig } from '../server/load.ts';
import { type ConfigFlags, toConfigOptions, withConfigFlags } from './config-options.ts';
import { report, say } from './report.ts';

function configtest(flags: ConfigFlags, command: Command): void {
  if (flags.f === undefined) command.error('error: name the file to check with -f');
  if (report(loadLocalConfig(flags.f, toConfigOptions(flags)))) say('Syntax OK');
  else process.exitCode = 1;
}

export const configtestCommand = withConfigFlags(new Command('configtest'))
  .description('check a configuration, without binding, writing or running anything (also: htindex -t)')
  .action(configtest);
