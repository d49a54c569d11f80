import { defineModule } from '../../request/module.ts';
import { handleScript } from './handler.ts';
import { rememberServices } from './script-log.ts';
import { scriptLogDirectives, scriptTimeout } from './settings.ts';

/** mod_cgi: runs scripts. */
export const cgi = defineModule({
  name: 'cgi',
  directives: { ...scriptLogDirectives, CGIScriptTimeout: scriptTimeout },
  hooks: { start: rememberServices, handler: handleScript },
});
