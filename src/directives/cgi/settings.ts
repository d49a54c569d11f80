import { parsed, word } from '../../config/args.ts';
import { badWord } from '../../config/diagnostic.ts';
import { defineSettings } from '../../config/settings.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, leadingInteger } from '../../text/bytes.ts';
import { timeoutOf as serverTimeoutOf } from '../core/allowance.ts';
import { byteSize } from '../core/request-limits.ts';

interface CgiSettings {
  /** Zero leaves it to `Timeout`. */
  readonly timeoutMs: number;
  readonly log: Bytes | undefined;
  readonly maxLogBytes: number;
  readonly maxLoggedBodyBytes: number;
}

export const cgiSettings = defineSettings<CgiSettings>({
  defaults: { timeoutMs: 0, log: undefined, maxLogBytes: 10_385_760, maxLoggedBodyBytes: 1024 },
});

/** Node fires a longer timer at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** How long a program may stay silent. */
export function timeoutOf({ settings, server }: Request): number {
  return Math.min(settings.of(cgiSettings).timeoutMs || serverTimeoutOf(server), MAX_TIMER_MS);
}

/** The name under which scripts are logged; undefined if neither module is loaded. */
export const cgiModuleOf = ({ site }: Request): string | undefined =>
  ['cgi', 'cgid'].find((name) => site.config.environment.modules.has(name));

const MS_PER_UNIT: Readonly<Record<string, number>> = { ms: 1, s: 1000, mi: 60_000, h: 3_600_000 };

/** Apache reads only the start of the unit, and takes a missing number for zero. */
const duration = parsed('time[ms|s|mi|h]', (text) => {
  const match = /^\+?\d*(?:(ms|s|mi|h)|$)/.exec(text);
  if (!match) throw badWord(text, 'a time such as 30, 500ms or 2min');
  return leadingInteger(text) * (MS_PER_UNIT[match[1] ?? 's'] ?? 0);
});

export const scriptTimeout = cgiSettings.directive({
  args: [duration],
  help: 'How long a script may stay silent before it is ended. The default is Timeout.',
  apply: ([timeoutMs]) => ({ timeoutMs }),
});

export const scriptLogDirectives = {
  ScriptLog: cgiSettings.directive({
    args: [word('file')],
    where: 'server',
    help: 'Write the request and the output of each script that fails to this file.',
    apply: ([file], _, { environment }) => ({ log: environment.resolvePath(file) }),
  }),
  ScriptLogLength: cgiSettings.directive({
    args: [byteSize],
    where: 'server',
    help: 'Stop writing to the ScriptLog once it is larger than this.',
    apply: ([bytes]) => ({ maxLogBytes: bytes }),
  }),
  ScriptLogBuffer: cgiSettings.directive({
    args: [byteSize],
    where: 'server',
    help: 'How much of a request body the ScriptLog shows.',
    apply: ([bytes]) => ({ maxLoggedBodyBytes: bytes }),
  }),
};
