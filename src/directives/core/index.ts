import { coreSettings } from '../../request/core-settings.ts';
import { allowedMethods } from '../../request/methods.ts';
import { defineModule, type Handled } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import type { Soon } from '../../text/soon.ts';
import { conditionalDirectives, mergeConditionals } from './conditionals.ts';
import { addConfiguredFilters, contentDirectives, forceTypeAndHandler } from './content.ts';
import { FileETag } from './etag.ts';
import { identityDirectives } from './identity.ts';
import { includeDirectives } from './include.ts';
import { checkLogFolders } from './log-folders.ts';
import { loggingDirectives } from './logging.ts';
import { operationDirectives } from './operation.ts';
import { optionDirectives } from './options.ts';
import { preprocessingDirectives } from './preprocessing.ts';
import { keepAliveDirectives, processDirectives } from './process.ts';
import { RegexDefaultOptions } from './regex-defaults.ts';
import { discardBody } from './request-body.ts';
import { requestLimitDirectives } from './request-limits.ts';
import { scriptVariableDirectives } from './script-variables.ts';
import { sectionDirectives } from './sections.ts';
import { sendFile } from './send-file.ts';
import { requireSupportedSystem, requireTrueName } from './spelling.ts';

export const core = defineModule({
  name: 'core',
  sourceFile: 'core.c',
  builtIn: true,
  directives: {
    ...includeDirectives,
    ...preprocessingDirectives,
    ...sectionDirectives,
    ...conditionalDirectives,
    ...optionDirectives,
    ...identityDirectives,
    ...contentDirectives,
    ...scriptVariableDirectives,
    ...processDirectives,
    ...operationDirectives,
    ...requestLimitDirectives,
    ...loggingDirectives,
    FileETag,
    RegexDefaultOptions,
  },
  check: checkLogFolders,
  hooks: {
    start: () => requireSupportedSystem(),
    conditions: mergeConditionals,
    fixups: (request) => requireTrueName(request) ?? forceTypeAndHandler(request),
    chooseFilters: addConfiguredFilters,
  },
});

/** The body is read first, so that one which is refused gets its error document. */
function sendFileAfterBody(request: Request): Soon<Handled> {
  if (!request.exchange.message.body || request.main || request.status !== 200) return sendFile(request);
  return discardBody(request).then<Handled>((refusal) => refusal ?? sendFile(request));
}

/** A method that Node's parser refuses may never reach the handler that would say this. */
function nameMethods({ exchange, status, server, errorHeadersOut }: Request): void {
  if (status !== 501 || exchange.message.flaw?.status !== 501) return;
  errorHeadersOut.set('Allow', allowedMethods(server.settings.of(coreSettings).traceEnabled !== 'off'));
}

/** Last in the list of modules, so that it sends only what no other module takes. */
export const http = defineModule({
  name: 'http',
  sourceFile: 'http_core.c',
  builtIn: true,
  directives: keepAliveDirectives,
  hooks: { handler: sendFileAfterBody, errorHeaders: nameMethods },
});

/** Makes `<IfModule htindex_module>` true, so that one file can serve both servers. */
export const htindex = defineModule({ name: 'htindex', builtIn: true, directives: {} });
