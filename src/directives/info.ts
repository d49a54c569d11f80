import { word } from '../config/args.ts';
import { append } from '../config/growing.ts';
import { type Body, textBody, withoutRanges } from '../request/body.ts';
import { ruleMethod } from '../request/methods.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import { handlerOf } from '../request/run.ts';
import { infoPage } from './info/page.ts';
import { infoSettings } from './info/settings.ts';

function showInfo(request: Request): Body | undefined {
  if (handlerOf(request) !== 'server-info' || ruleMethod(request.method) !== 'GET') return undefined;
  request.contentType = 'text/html; charset=ISO-8859-1';
  return withoutRanges(textBody(infoPage(request)));
}

/** mod_info: a page that shows the modules and the configuration, under `SetHandler server-info`. */
export const info = defineModule({
  name: 'info',
  directives: {
    AddModuleInfo: infoSettings.directive({
      args: [word('mod_name.c'), word('text')],
      where: 'server',
      help: 'A remark to show with a module on the server-info page.',
      apply: ([module, text], { remarks }) => ({ remarks: append(remarks, [{ module, text }]) }),
    }),
  },
  hooks: { handler: showInfo },
});
