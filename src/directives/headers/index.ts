import { findChoice, raw } from '../../config/args.ts';
import { append } from '../../config/growing.ts';
import { concat, defineSettings } from '../../config/settings.ts';
import { splitWords } from '../../parser/words.ts';
import { defineModule } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { handlerOf } from '../../request/run.ts';
import { forbidsBody } from '../../request/status.ts';
import { readRule, REQUEST_ACTIONS, RESPONSE_ACTIONS, type Rule } from './rule.ts';

/** A request's three tables of headers. `always` writes to `errorHeadersOut`, and cannot see the others. */
type TableName = 'headersIn' | 'errorHeadersOut' | 'headersOut';

const settings = defineSettings<Readonly<Record<TableName, readonly Rule[]>>>({
  defaults: { headersIn: [], errorHeadersOut: [], headersOut: [] },
  merge: (base, add) => ({
    headersIn: concat(base.headersIn, add.headersIn),
    errorHeadersOut: concat(base.errorHeadersOut, add.errorHeadersOut),
    headersOut: concat(base.headersOut, add.headersOut),
  }),
});

const applyRules =
  (when: 'early' | 'late', ...tables: TableName[]) =>
  (request: Request): undefined => {
    const rules = request.settings.of(settings);
    for (const table of tables) {
      for (const { isEarly, applies, act } of rules[table]) {
        if (isEarly === (when === 'early') && applies(request)) act(request, request[table]);
      }
    }
  };

const applyToResponse = applyRules('late', 'errorHeadersOut', 'headersOut');
const applyAlways = applyRules('late', 'errorHeadersOut');

/** In Apache these rules run inside the handler, where `%{HANDLER}` falls back on the type. */
function changeResponse(request: Request): void {
  const { handler } = request;
  request.handler = handlerOf(request);
  try {
    applyToResponse(request);
  } finally {
    request.handler = handler;
  }
}

/** `always` starts on an empty table here, so it cannot edit a redirect's `Location` or a `WWW-Authenticate`. */
function changeStatusPage(request: Request): void {
  if (!forbidsBody(request.status)) {
    // A range is refused once the response is complete, and none of that response's headers is kept.
    if (request.status !== 416) request.headersOut.addAll(request.errorHeadersOut);
    request.errorHeadersOut.clear();
  }
  applyAlways(request);
}

const CONDITION_USAGE = '[early|env=[!]name|expr=expression]';

/** mod_headers: changes the headers of requests and responses. */
export const headers = defineModule({
  name: 'headers',
  directives: {
    Header: settings.directive({
      args: [raw(`[always|onsuccess] action name [value [replacement]] ${CONDITION_USAGE}`)],
      override: 'FileInfo',
      help: 'Change a header of the response. With "always", also of redirects and errors.',
      apply: ([rawArgs], current, context) => {
        const words = splitWords(rawArgs);
        const named = findChoice({ always: 'errorHeadersOut', onsuccess: 'headersOut' } as const, words[0] ?? '');
        const table = named ?? 'headersOut';
        return { [table]: append(current[table], [readRule(words.slice(named ? 1 : 0), RESPONSE_ACTIONS, context)]) };
      },
    }),
    RequestHeader: settings.directive({
      args: [raw(`action name [value [replacement]] ${CONDITION_USAGE}`)],
      override: 'FileInfo',
      help: 'Change a header of the request before it is handled.',
      apply: ([rawArgs], { headersIn }, context) => ({
        headersIn: append(headersIn, [readRule(splitWords(rawArgs), REQUEST_ACTIONS, context)]),
      }),
    }),
  },
  hooks: {
    received: applyRules('early', 'headersIn', 'errorHeadersOut', 'headersOut'),
    fixups: applyRules('late', 'headersIn'),
    responseHeaders: changeResponse,
    errorHeaders: changeStatusPage,
  },
});
