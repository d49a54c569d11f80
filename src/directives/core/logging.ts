import { choose, many, word } from '../../config/args.ts';
import { badWord } from '../../config/diagnostic.ts';
import type { ModuleSet } from '../../config/module.ts';
import { defineSettings, overlay } from '../../config/settings.ts';
import { coreSettings } from '../../request/core-settings.ts';
import { LOG_LEVELS, type LogThresholds } from '../../request/log.ts';
import { type Bytes, splitOnce } from '../../text/bytes.ts';

interface ErrorLogSettings {
  /** A file, or a program after `|`. Undefined for the terminal. */
  readonly errorLog: Bytes | undefined;
}

export const errorLogSettings = defineSettings<ErrorLogSettings>({ defaults: { errorLog: undefined } });

const LEVELS = Object.fromEntries(LOG_LEVELS.map((level) => [level, level]));

function applyLevel(current: Partial<LogThresholds>, text: Bytes, modules: ModuleSet): Partial<LogThresholds> {
  const [first, second] = splitOnce(text, ':');
  if (second === undefined) return { logLevel: choose(LEVELS, first), moduleLogLevels: new Map() };
  const name = first.replace(/^mod_(.*)\.c$|^(.*)(?:_module|\.c)$/, '$1$2');
  if (!modules.has(name)) throw badWord(first, 'a loaded module');
  return { ...current, moduleLogLevels: overlay(current.moduleLogLevels, new Map([[name, choose(LEVELS, second)]])) };
}

export const loggingDirectives = {
  ErrorLog: errorLogSettings.directive({
    args: [word('path')],
    where: 'server',
    help: 'Where errors are written.',
    apply: ([errorLog]) => ({ errorLog }),
  }),
  LogLevel: coreSettings.directive({
    args: [many(word('[module:]level'))],
    help: 'The least grave messages that are logged, for all modules or for one.',
    apply: ([words], current, { environment }) =>
      words.reduce<Partial<LogThresholds>>((soFar, text) => applyLevel(soFar, text, environment.modules), current),
  }),
};
