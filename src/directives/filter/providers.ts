import { badWord } from '../../config/diagnostic.ts';
import type { ModuleSet } from '../../config/module.ts';
import { FilterRank, outputFilters } from '../../request/module.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';

/** Apache's output filters that are not implemented, with their modules. */
const MISSING_FILTERS: ReadonlyMap<Bytes, string> = new Map([
  ['buffer', 'buffer'],
  ['byterange', 'http'],
  ['cache', 'cache'],
  ['content_length', 'core'],
  ['data', 'data'],
  ['proxy-html', 'proxy_html'],
  ['rate_limit', 'ratelimit'],
  ['sed', 'sed'],
  ['substitute', 'substitute'],
  ['xlateout', 'charset_lite'],
  ['xml2enc', 'xml2enc'],
]);

/** These let the configuration name filters of its own. */
const OPEN_MODULES = ['ext_filter', 'lua'];

function isKnownToApache(modules: ModuleSet, name: Bytes): boolean {
  const owners = [MISSING_FILTERS.get(name) ?? [], OPEN_MODULES].flat();
  return modules.thirdParty.length > 0 || owners.some((owner) => modules.has(owner));
}

/** The rank of the output filter `name`. One that only Apache has is accepted, and left out when its turn comes. */
export function rankOfProvider(modules: ModuleSet, name: Bytes): number {
  const found = modules.entries(outputFilters).get(lowerCase(name));
  if (!found && !isKnownToApache(modules, lowerCase(name))) throw badWord(name, 'an output filter of a loaded module');
  return found?.rank ?? FilterRank.content;
}
