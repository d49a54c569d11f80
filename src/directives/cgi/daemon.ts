import { word } from '../../config/args.ts';
import { inertDirective } from '../../config/directive.ts';
import { defineModule } from '../../request/module.ts';
import { cgi } from './index.ts';
import { scriptLogDirectives, scriptTimeout } from './settings.ts';

/** mod_cgid: mod_cgi under the name that threaded Apaches load. It needs no daemon here. */
export const cgid = defineModule({
  name: 'cgid',
  directives: {
    ...scriptLogDirectives,
    CGIDScriptTimeout: scriptTimeout,
    ScriptSock: inertDirective({
      args: [word('path')],
      where: 'global',
      help: 'Where Apache talks to the daemon that starts its scripts.',
    }),
  },
  hooks: cgi.hooks,
});
