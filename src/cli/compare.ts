import { isIP } from 'node:net';
import { Command, InvalidArgumentError } from 'commander';
import { NoAnswer } from '../check/compare/answer.ts';
import { compare, type CompareOptions, type Display } from '../check/compare/index.ts';
import { printable } from '../check/compare/describe.ts';
import { ExitCode } from '../check/compare/tally.ts';
import { lacksLogFolder } from '../directives/log-config/destination.ts';
import { StartError } from '../request/module.ts';
import { loadLocalConfig } from '../server/load.ts';
import { type HostAndPort, splitHostAndPort } from '../text/address.ts';
import { fromUnicode, lowerCase, toBuffer, trim } from '../text/bytes.ts';
import { type ConfigFlags, toConfigOptions, withConfigFlags } from './config-options.ts';
import { report, say } from './report.ts';

type Headers = CompareOptions['headers'];

interface CompareFlags extends ConfigFlags, Omit<CompareOptions, 'headers'> {
  readonly header?: Headers;
}

const CLEAR_LINE = '\r\x1b[K';

function readUrl(text: string): URL {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text);
  throw new InvalidArgumentError('Write it like http://localhost/pub/.');
}

function readHeader(text: string, earlier: Headers = {}): Headers {
  const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):([^\0-\x08\n-\x1f\x7f]*)$/.exec(text) ?? [];
  if (name === undefined || value === undefined) throw new InvalidArgumentError('Write it like "Host: example.org".');
  if (lowerCase(name) === 'host' && /[/?#]/.test(value)) throw new InvalidArgumentError('A host has no path.');
  return { ...earlier, [lowerCase(name)]: trim(value) };
}

function readClient(text: string): string {
  if (isIP(text)) return text;
  throw new InvalidArgumentError('It must be an IP address.');
}

function readServer(text: string): HostAndPort {
  const server = splitHostAndPort(/^\d+$/.test(text) ? `:${text}` : text);
  if (server?.port !== undefined && (server.host === '' || isIP(server.host))) return server;
  throw new InvalidArgumentError('Write it like 80 or 192.0.2.1:443.');
}

const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };

/** The report goes to standard output. Progress is one line of standard error, if that is a terminal. */
const terminal: Display = {
  progress(line) {
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + line);
  },
  print(lines) {
    this.progress('');
    process.stdout.write(toBuffer(lines.map((line) => `${line}\n`).join('')));
  },
};

async function run(url: URL, file: string, flags: CompareFlags): Promise<number> {
  try {
    const config = loadLocalConfig(file, toConfigOptions(flags));
    const diagnostics = config.diagnostics.filter((one) => !lacksLogFolder(one));
    if (report({ ...config, diagnostics }))
      return await compare(config, url, { ...flags, headers: flags.header ?? {} }, terminal);
  } catch (error) {
    // Left to Node, an exception would exit with the code that means differences.
    const isExpected = error instanceof NoAnswer || error instanceof StartError;
    terminal.progress('');
    say(printable(`htindex: cannot compare: ${isExpected ? error.message : fromUnicode(String(error))}`));
  }
  return ExitCode.notCompared;
}

export const compareCommand = withConfigFlags(new Command('compare'))
  .description('crawl the listings of a running Apache, and show where htindex would answer differently')
  .argument('<url>', 'where to start; only paths below it are asked for', readUrl)
  .option('--header <name: value>', 'send this to both sides, such as Host or Authorization', readHeader)
  .option('--client <address>', "the address that Apache sees requests come from (default: this machine's)", readClient)
  .option('--server <[address:]port>', 'the Listen that Apache gets them on (default: from the URL)', readServer)
  .option('--depth <levels>', 'how many levels of folders to enter', wholeNumber(0, 1000), 20)
  .option('--limit <paths>', 'how many paths to compare', wholeNumber(1, 10_000_000), 10_000)
  .option('--concurrency <requests>', 'how many requests to have open at once', wholeNumber(1, 64), 4)
  .option('--timeout <seconds>', 'how long to wait for one answer', wholeNumber(1, 3600), 30)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : ExitCode.notCompared))
  .action(async (url: URL, flags: CompareFlags, command: Command) => {
    if (flags.f === undefined) command.error("error: name Apache's configuration file with -f");
    // The reader has left, as `head` does.
    process.stdout.on('error', () => process.exit(ExitCode.notCompared));
    process.exitCode = await run(url, flags.f, flags);
  });
