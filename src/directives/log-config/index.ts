import { flag, optional, word } from '../../config/args.ts';
import { type Config, serversOf } from '../../config/config.ts';
import { badWord, type Diagnostics } from '../../config/diagnostic.ts';
import { type DirectiveContext, inertDirective, type SettingDirective } from '../../config/directive.ts';
import { append, put } from '../../config/growing.ts';
import { defineModule } from '../../request/module.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { conditionExpression } from '../expression/index.ts';
import { openAccessLogs, ownLogs, writeAccessLogs } from './access-logs.ts';
import { checkFolder } from './destination.ts';
import { compileLogFormat, logItems } from './format.ts';
import { LOG_ITEMS } from './items.ts';
import { type AccessLog, logSettings } from './settings.ts';

const destination = word('path|"|program"');

function readCondition(text: Bytes, context: DirectiveContext): AccessLog['condition'] {
  const [, expression] = /^expr=(.+)/is.exec(text) ?? [];
  if (expression !== undefined) {
    const holds = conditionExpression(expression, context);
    return (request) => holds(request, { vary: [] });
  }
  const [, negation, name] = /^env=(!?)(.*)/is.exec(text) ?? [];
  if (!name) throw badWord(text, 'env=NAME, env=!NAME or expr=CONDITION');
  return (request) => request.env.has(name) === (negation === '');
}

function customLog(where: 'global' | 'server', help: string): SettingDirective {
  return logSettings.directive({
    args: [destination, word('format|nickname'), optional(word('env=[!]name|expr=condition'))],
    where,
    help,
    apply: ([target, format, clause], { logs }, context) => {
      const condition = clause === undefined ? undefined : readCondition(clause, context);
      // Only checked here: it may prove to be a nickname that is defined further down.
      compileLogFormat(format, context.environment.modules);
      const { place } = context.statement;
      return { logs: append(logs, [{ target, place, format, condition, isGlobal: where === 'global' }]) };
    },
  });
}

function checkFolders(config: Config, diagnostics: Diagnostics): void {
  for (const log of serversOf(config).flatMap(ownLogs)) checkFolder(log, config.environment, diagnostics);
}

/** mod_log_config: access logs. */
export const logConfig = defineModule({
  name: 'log_config',
  builtIn: true,
  directives: {
    LogFormat: logSettings.directive({
      args: [word('format|nickname'), optional(word('nickname'))],
      where: 'server',
      help: 'Give a format a nickname, or without one, set the format of TransferLog.',
      apply: ([format, nickname], { nicknames }, { environment }) => {
        compileLogFormat(format, environment.modules);
        if (nickname === undefined) return { usualFormat: format };
        return { nicknames: put(nicknames, lowerCase(nickname), format) };
      },
    }),
    CustomLog: customLog('server', 'Log requests to a file or a program.'),
    GlobalLog: customLog('global', 'Like CustomLog, and also for virtual hosts that have logs of their own.'),
    TransferLog: logSettings.directive({
      args: [destination],
      where: 'server',
      help: 'Log requests in the format of the last LogFormat that has no nickname.',
      apply: ([target], { logs }, { statement: { place } }) => ({
        logs: append(logs, [{ target, place, format: undefined }]),
      }),
    }),
    BufferedLogs: inertDirective({ args: [flag], where: 'server', help: 'Lines are always written at once.' }),
  },
  provides: Object.entries(LOG_ITEMS).map(([name, item]) => logItems.provide(name, item)),
  check: checkFolders,
  hooks: { start: openAccessLogs, log: writeAccessLogs },
});
