import { isIP } from 'node:net';
import { Command, InvalidArgumentError, Option } from 'commander';
import { explain } from '../check/explain/index.ts';
import { formatJson, formatText } from '../check/explain/text.ts';
import { keepHistory } from '../config/growing.ts';
import { formatBasicHeader } from '../directives/authentication/basic-header.ts';
import { lacksLogFolder } from '../directives/log-config/destination.ts';
import { StartError } from '../request/module.ts';
import { fromUnicode, lowerCase, splitOnce, trim } from '../text/bytes.ts';
import { percentDecode } from '../text/escape.ts';
import { withSlash } from '../text/path.ts';
import { type ConfigFlags, loadFolderOrFile, withConfigFlags } from './config-options.ts';
import { report } from './report.ts';

interface ExplainFlags extends ConfigFlags {
  readonly method: string;
  readonly header?: readonly string[];
  readonly client: string;
  readonly format: 'text' | 'json';
}

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

function readMethod(text: string): string {
  if (TOKEN.test(text)) return text;
  throw new InvalidArgumentError('Write it like POST.');
}

function readClient(text: string): string {
  if (isIP(text)) return text;
  throw new InvalidArgumentError('It must be an IP address.');
}

/** Commander would quote a bad one, password and all. Repeated fields are joined, as a server joins them. */
function readHeaders(lines: readonly string[]): Record<string, string> {
  const headers = new Map<string, string>();
  for (const line of lines) {
    const [name, value] = splitOnce(line, ':');
    if (!TOKEN.test(name) || value === undefined || /[\0-\x08\n-\x1f\x7f]/.test(value))
      throw new StartError('write each --header like "Accept-Language: de"');
    const earlier = headers.get(lowerCase(name));
    headers.set(lowerCase(name), earlier === undefined ? trim(value) : `${earlier}, ${trim(value)}`);
  }
  return Object.fromEntries(headers);
}

/** A login in the URL becomes a header, as it does in a browser. */
function readUrl(text: string): { url: string; headers: Record<string, string> } {
  if (!/^(\/|https?:\/\/[^/?#])/i.test(text))
    throw new StartError('write the URL like /pub/ or http://example.org/pub/');
  const [, scheme = '', login, rest = ''] = /^(\w+:\/\/)([^/?#]*)@(.*)$/s.exec(text) ?? [];
  if (login === undefined) return { url: text, headers: {} };
  const [user, password = ''] = splitOnce(percentDecode(fromUnicode(login)), ':');
  return { url: scheme + rest, headers: { authorization: formatBasicHeader({ user, password }) } };
}

async function run(given: string, folder: string | undefined, flags: ExplainFlags): Promise<void> {
  const { url, headers: login } = readUrl(given);
  const headers = { ...login, ...readHeaders(flags.header ?? []) };
  if (folder === undefined && flags.f === undefined)
    throw new StartError('give either a folder or a configuration file with -f');
  keepHistory();
  const config = loadFolderOrFile(folder, flags);
  // Warnings are for configtest, and no log is opened here.
  const errors = config.diagnostics.filter((one) => one.severity === 'error' && !lacksLogFolder(one));
  if (!report({ ...config, diagnostics: errors })) process.exit(1);
  const explanation = await explain(config, url, { method: flags.method, client: flags.client, headers });
  const style = {
    hasColour: process.stdout.isTTY && process.stdout.hasColors(),
    root: withSlash(config.environment.serverRoot),
  };
  // The reader may leave early, as `head` does.
  process.stdout.on('error', () => undefined);
  process.stdout.write(flags.format === 'json' ? formatJson(explanation) : formatText(explanation, style));
}

export const explainCommand = withConfigFlags(new Command('explain'))
  .description('say what a URL gets and which lines decide it, without a server and without running a script')
  .argument('<url>', 'a full URL, or a path')
  .argument('[folder]', 'in place of -f: a folder, with the built-in configuration')
  .option('--method <name>', "the request's method", readMethod, 'GET')
  .option('--header <name: value>', 'a header of the request', (line, earlier?: string[]) => [...(earlier ?? []), line])
  .option('--client <address>', "the client's IP address", readClient, '127.0.0.1')
  .addOption(new Option('--format <format>', 'the form of the output').choices(['text', 'json']).default('text'))
  .action(run);
