/** Answers a request for a type map with the best of its variants. */
import { type Body, textBody } from '../../request/body.ts';
import { checkConditions } from '../../request/conditions.ts';
import { settle } from '../../request/exchange.ts';
import { ruleMethod } from '../../request/methods.ts';
import type { Handled } from '../../request/module.ts';
import { forbidCaching } from '../../request/reply.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import { folderUriOf } from '../../request/subrequest.ts';
import { escapePath } from '../../text/escape.ts';
import type { Soon } from '../../text/soon.ts';
import { setVariantList } from '../core/etag.ts';
import { offerRanges } from '../core/send-file.ts';
import { negotiate } from './negotiate.ts';
import { negotiationSettings } from './settings.ts';
import { isTypeMap, readTypeMap } from './type-map.ts';
import type { Variant } from './variant.ts';

function sendBody(request: Request, { type, charset, languages, encoding, body = '' }: Variant): Body | Status {
  if (ruleMethod(request.method) !== 'GET' && request.method !== 'POST') return 405;
  offerRanges(request);
  request.contentType = charset === '' ? type : `${type}; charset=${charset}`;
  if (languages.length > 0) request.contentLanguages = languages;
  request.contentEncoding = encoding ?? request.contentEncoding;
  return checkConditions(request, request.file?.modified) ?? textBody(body);
}

function answer(request: Request): Handled {
  const variants = readTypeMap(request);
  if (typeof variants === 'number') return variants;
  setVariantList(request, request);
  const best = negotiate(request, variants);
  if (typeof best === 'number') return best;
  // A proxy that speaks HTTP/1.0 knows nothing of Vary.
  const isOldClient = request.exchange.message.protocol === 'HTTP/1.0';
  if (isOldClient && !request.server.settings.of(negotiationSettings).letsOldProxiesCache) forbidCaching(request);
  if (best.body !== undefined) return sendBody(request, best);
  return { redirectTo: escapePath(folderUriOf(request)) + best.name + escapePath(request.pathInfo) + request.search };
}

export const handleTypeMap = (request: Request): Soon<Handled> | undefined =>
  isTypeMap(request) ? settle(() => answer(request)) : undefined;
