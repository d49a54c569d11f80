import { defineModule } from '../../request/module.ts';
import { conditionalDirectives, mergeConditionals } from './conditionals.ts';
import { addConfiguredFilters, contentDirectives, forceTypeAndHandler } from './content.ts';
import { FileETag } from './etag.ts';
import { identityDirectives } from './identity.ts';
import { includeDirectives } from './include.ts';
import { checkLogFolders } from './log-folders.ts';
import { loggingDirectives } from './logging.ts';
import { optionDirectives } from './options.ts';
import { preprocessingDirectives } from './preprocessing.ts';
import { keepAliveDirectives, processDirectives } from './process.ts';
import { RegexDefaultOptions } from './regex-defaults.ts';
import { scriptVariableDirectives } from './script-variables.ts';
import { sectionDirectives } from './sections.ts';
import { sendFile } from './send-file.ts';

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
    ...loggingDirectives,
    FileETag,
    RegexDefaultOptions,
  },
  check: checkLogFolders,
  hooks: { conditions: mergeConditionals, fixups: forceTypeAndHandler, chooseFilters: addConfiguredFilters },
});

/** Last in the list of modules, so that it sends only what no other module takes. */
export const http = defineModule({
  name: 'http',
  sourceFile: 'http_core.c',
  builtIn: true,
  directives: keepAliveDirectives,
  hooks: { handler: sendFile },
});

/** Makes `<IfModule htindex_module>` true, so that one file can serve both servers. */
export const htindex = defineModule({ name: 'htindex', builtIn: true, directives: {} });
