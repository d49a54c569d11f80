import { choose, many, oneOf, optional, word } from '../../config/args.ts';
import { badWord } from '../../config/diagnostic.ts';
import { append, put } from '../../config/growing.ts';
import type { ModuleSet } from '../../config/module.ts';
import { coreSettings } from '../../request/core-settings.ts';
import { dnsSettings } from '../../request/dns.ts';
import { LOG_LEVELS, type LogThresholds } from '../../request/log.ts';
import { type Bytes, splitOnce } from '../../text/bytes.ts';
import { compileErrorFormat } from '../log-config/error-format.ts';
import { errorLogSettings } from '../log-config/error-log.ts';

export { errorLogSettings };

const LEVELS = Object.fromEntries(LOG_LEVELS.map((level) => [level, level]));

function applyLevel(current: Partial<LogThresholds>, text: Bytes, modules: ModuleSet): Partial<LogThresholds> {
  const [first, second] = splitOnce(text, ':');
  if (second === undefined) return { logLevel: choose(LEVELS, first), moduleLogLevels: new Map() };
  const name = first.replace(/^mod_(.*)\.c$|^(.*)(?:_module|\.c)$/, '$1$2');
  if (!modules.has(name)) throw badWord(first, 'a loaded module');
  return { ...current, moduleLogLevels: put(current.moduleLogLevels, name, choose(LEVELS, second)) };
}

export const loggingDirectives = {
  ErrorLog: errorLogSettings.directive({
    args: [word('path|"|program"')],
    where: 'server',
    help: 'Where errors are written.',
    apply: ([target], _, context) => {
      if (!/^syslog(:|$)/i.test(target)) return { errorLog: target };
      context.warn('unsupported', 'ErrorLog syslog is not supported: errors go to standard error');
      return { errorLog: undefined };
    },
  }),
  ErrorLogFormat: errorLogSettings.directive({
    args: [word('[connection|request]'), optional(word('format'))],
    where: 'server',
    help: 'The form of a line in the error log, or of one that precedes the first of a connection or request.',
    apply: ([first, second], current) => {
      if (second === undefined) return { format: compileErrorFormat(first, 'message') };
      const field = choose({ connection: 'connectionFormats', request: 'requestFormats' } as const, first);
      return { [field]: append(current[field], [compileErrorFormat(second, 'preface')]) };
    },
  }),
  HostnameLookups: dnsSettings.directive({
    args: [oneOf({ On: 'on', Off: 'off', Double: 'double' })],
    help: "Look up clients' names, for the logs and for scripts.",
    apply: ([hostnameLookups]) => ({ hostnameLookups }),
  }),
  LogLevel: coreSettings.directive({
    args: [many(word('[module:]level'))],
    help: 'The least grave messages that are logged, for all modules or for one.',
    apply: ([words], current, { environment }) =>
      words.reduce<Partial<LogThresholds>>((soFar, text) => applyLevel(soFar, text, environment.modules), current),
  }),
};
