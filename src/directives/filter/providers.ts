/** What mod_filter needs to know of the output filters that it runs. */
import { badWord } from '../../config/diagnostic.ts';
import type { ModuleSet } from '../../config/module.ts';
import { makeUnconditional } from '../../request/conditions.ts';
import { FilterRank, outputFilters } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { withholdETag } from '../core/etag.ts';
import { includeSettings, isCacheable } from '../include/settings.ts';
import type { Provider } from './settings.ts';

/** Filters in Apache, and here a part of every response. */
const PROTOCOL_FILTERS = /^(byterange|content_length)$/i;

export function rankOfProvider(modules: ModuleSet, name: Bytes): number {
  const found = modules.entries(outputFilters).get(lowerCase(name));
  if (!found && !PROTOCOL_FILTERS.test(name)) throw badWord(name, 'an output filter of a loaded module');
  return found?.rank ?? FilterRank.content;
}

/**
 * A parsed page must not be taken for current by its file's date. That is settled before the handler runs, and so
 * before the type is known: wherever INCLUDES is a provider, every response loses its ETag and its 304.
 */
export function prepareProvider(request: Request, { name }: Provider): void {
  if (name !== 'includes') return;
  if (!request.settings.of(includeSettings).keepsETag) withholdETag(request);
  if (!isCacheable(request)) makeUnconditional(request);
}
