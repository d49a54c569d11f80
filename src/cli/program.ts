import { Command } from 'commander';
import { StartError } from '../request/module.ts';
import { VERSION } from '../text/version.ts';
import { withAliases } from './aliases.ts';
import { say } from './report.ts';

function fail(error: unknown): never {
  if (!(error instanceof StartError)) throw error;
  say(`htindex: ${error.message}`);
  process.exit(1);
}

export function runProgram(commands: readonly Command[]): Promise<unknown> {
  const program = new Command('htindex')
    .description('Serves the same directory listings and files as Apache, from its own configuration.')
    .version(VERSION, '-v, --version')
    .showHelpAfterError('See htindex --help. To serve a folder: htindex serve FOLDER');
  for (const command of commands) program.addCommand(command);
  return program.parseAsync(withAliases(process.argv.slice(2)), { from: 'user' }).catch(fail);
}
