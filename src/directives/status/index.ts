import { type Body, textBody } from '../../request/body.ts';
import { ruleMethod } from '../../request/methods.ts';
import { defineModule } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { handlerOf } from '../../request/run.ts';
import { serverName } from '../../request/self.ts';
import { statusFields } from './fields.ts';
import { htmlStatus, plainStatus } from './page.ts';
import { scoreboardOf } from './scoreboard.ts';

const USUAL_REFRESH_SECONDS = 10;

async function showStatus(request: Request): Promise<Body> {
  const { config } = request.site;
  const census = await scoreboardOf(config).takeCensus();
  const fields = statusFields(config, census, Date.now());
  // Apache finds both words anywhere in the query.
  const query = request.query ?? '';
  const refresh = /refresh(?:=(\d{1,9}))?/.exec(query);
  if (refresh) request.headersOut.set('Refresh', String(Number(refresh[1]) || USUAL_REFRESH_SECONDS));
  const isPlain = query.includes('auto');
  request.contentType = `text/${isPlain ? 'plain' : 'html'}; charset=ISO-8859-1`;
  const name = serverName(request);
  return textBody(isPlain ? plainStatus(name, fields) : htmlStatus(name, fields, census.workers));
}

/** mod_status: what the workers are doing, under `SetHandler server-status`. */
export const status = defineModule({
  name: 'status',
  directives: {},
  hooks: {
    received: ({ site, exchange }) => {
      scoreboardOf(site.config).begin(exchange);
      return undefined;
    },
    handler: (request) =>
      handlerOf(request) === 'server-status' && ruleMethod(request.method) === 'GET' ? showStatus(request) : undefined,
    log: ({ site }, sent) => scoreboardOf(site.config).count(sent),
  },
});
