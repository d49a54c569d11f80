import { Command } from 'commander';
import { StartError } from '../request/module.ts';
import { VERSION } from '../text/version.ts';
import { compareCommand } from './compare.ts';
import { configtestCommand } from './configtest.ts';
import { explainCommand } from './explain.ts';
import { exportCommand } from './export.ts';
import { say } from './report.ts';
import { serveCommand } from './serve.ts';
import { optimiseOnlyHotCode } from './short-run.ts';

const program = new Command('htindex')
  .description('Serves the same directory listings and files as Apache, from its own configuration.')
  .version(VERSION, '-v, --version')
  .showHelpAfterError('See htindex --help. To serve a folder: htindex serve FOLDER')
  .addCommand(serveCommand)
  .addCommand(configtestCommand.hook('preAction', optimiseOnlyHotCode))
  .addCommand(explainCommand)
  .addCommand(exportCommand)
  .addCommand(compareCommand);

/** As with Apache, `-t` anywhere turns the command into a check, and so does a dump without a command. */
function withConfigtestAlias(args: readonly string[]): readonly string[] {
  const isDump = args[0]?.startsWith('-') && args.some((arg) => /^(-S|-M|(-D)?DUMP_\w+)$/.test(arg));
  if (!args.includes('-t') && !isDump) return args;
  return [
    'configtest',
    ...args.slice(args[0] === 'serve' || args[0] === 'configtest' ? 1 : 0).filter((arg) => arg !== '-t'),
  ];
}

/** As with Apache, `-k` needs no command before it. */
const withControlAlias = (args: readonly string[]): readonly string[] =>
  args.includes('-k') && args[0]?.startsWith('-') ? ['serve', ...args] : args;

function fail(error: unknown): never {
  if (!(error instanceof StartError)) throw error;
  say(`htindex: ${error.message}`);
  process.exit(1);
}

program.parseAsync(withControlAlias(withConfigtestAlias(process.argv.slice(2))), { from: 'user' }).catch(fail);
