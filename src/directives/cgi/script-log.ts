/** The `ScriptLog`: a record of each script that fails, for its author. */
import type { Config } from '../../config/config.ts';
import { infoOf } from '../../disk/disk.ts';
import { type Services, StartError } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, fromUnicode } from '../../text/bytes.ts';
import { escapeControls } from '../../text/escape.ts';
import { strftime } from '../../text/strftime.ts';
import type { ScriptError } from './launch.ts';
import type { Program } from './program.ts';
import { cgiSettings } from './settings.ts';

const servicesOf = new WeakMap<Config, Services>();

/** The log is opened only when it is needed, as `User`: its folder is often one that scripts can write to. */
export function rememberServices(config: Config, services: Services): void {
  servicesOf.set(config, services);
}

/** Text from a client or a script cannot start a record of its own. */
const asLines = (text: Bytes): Bytes[] =>
  text === ''
    ? []
    : text
        .replace(/\r?\n$/, '')
        .split(/\r?\n/)
        .map((line) => escapeControls(line).replace(/^%/, '\\%'));

const part = (title: string, text: Bytes): Bytes[] => (text === '' ? [] : [title, ...asLines(text)]);

function describeRun(request: Request, { stdin, stdout, stderr }: Program['transcript']): Bytes[] {
  const headers = Array.from(request.headersIn, ([name, value]) => `${name}: ${value}\n`).join('');
  const body = stdin.slice(0, request.server.settings.of(cgiSettings).maxLoggedBodyBytes);
  return [
    ...part('%request', body === '' ? headers : `${headers}\n${body}`),
    '%response',
    ...part('%stdout', stdout),
    ...part('%stderr', stderr),
  ];
}

function describe(request: Request, error: ScriptError, program: Program | undefined): Bytes[] {
  const { method, target, protocol } = request.exchange.message;
  return [
    escapeControls(`%% [${strftime('%a %b %d %T %Y', Date.now())}] ${method} ${target} ${protocol}`),
    escapeControls(`%% ${error.status} ${request.filename}`),
    ...(program ? describeRun(request, program.transcript) : part('%error', error.message)),
  ];
}

/** `program` is undefined if the script was never started. */
export async function logFailure(request: Request, error: ScriptError, program?: Program): Promise<void> {
  const { log, maxLogBytes } = request.server.settings.of(cgiSettings);
  const services = servicesOf.get(request.site.config);
  if (log === undefined || !services || (infoOf(request.site.disk, log)?.size ?? 0) > maxLogBytes) return;
  await program?.drain();
  try {
    services.openLog(log)(`${describe(request, error, program).join('\n')}\n`);
  } catch (failure) {
    if (!(failure instanceof StartError)) throw failure;
    request.log('error', 'cgi', `ScriptLog: ${fromUnicode(failure.message)}`);
  }
}
