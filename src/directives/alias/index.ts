import { defineModule } from '../../request/module.ts';
import { aliasDirectives, applyAliases } from './aliases.ts';
import { applyDirectoryRedirects, applyServerRedirects, redirectDirectives } from './redirects.ts';

/** mod_alias: URLs that lead elsewhere, on the disk or on the web. */
export const alias = defineModule({
  name: 'alias',
  directives: { ...aliasDirectives, ...redirectDirectives },
  hooks: {
    translate: (request) => applyServerRedirects(request) ?? applyAliases(request),
    fixups: applyDirectoryRedirects,
  },
});
