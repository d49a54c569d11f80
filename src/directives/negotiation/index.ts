import { flag, many, oneOf, parsed } from '../../config/args.ts';
import { DirectiveError } from '../../config/diagnostic.ts';
import { append } from '../../config/growing.ts';
import { concat } from '../../config/settings.ts';
import { defineModule } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { lowerCase } from '../../text/bytes.ts';
import { handleTypeMap } from './map-handler.ts';
import { chooseView } from './multiviews.ts';
import { parsePreferences, plainCoding } from './preferences.ts';
import { negotiationSettings } from './settings.ts';

/** Sends `gzip` or `x-gzip`, whichever the client asked for. */
function spellEncoding(request: Request): undefined {
  if (request.contentEncoding === undefined) return;
  const coding = plainCoding(request.contentEncoding);
  const accepted = parsePreferences(request.headersIn.get('Accept-Encoding') ?? '').map(({ name }) => name);
  request.contentEncoding = [coding, `x-${coding}`].find((name) => accepted.includes(name)) ?? request.contentEncoding;
}

/** mod_negotiation: picks the form of a resource that suits the client, by MultiViews or a type map. */
export const negotiation = defineModule({
  name: 'negotiation',
  directives: {
    LanguagePriority: negotiationSettings.directive({
      args: [many(parsed('language', lowerCase))],
      override: 'FileInfo',
      help: 'The order of languages where the client does not settle it.',
      apply: ([languages], { languagePriority }) => ({ languagePriority: append(languagePriority, languages) }),
    }),
    ForceLanguagePriority: negotiationSettings.directive({
      args: [many(oneOf({ None: 'none', Prefer: 'prefer', Fallback: 'fallback' }))],
      override: 'FileInfo',
      help: 'Use LanguagePriority between equally good variants (Prefer), or when none is acceptable (Fallback).',
      apply: ([uses], current) => {
        const priorityUses = [...new Set(concat(current.priorityUses, uses))];
        if (priorityUses.length > 1 && priorityUses.includes('none')) throw new DirectiveError('None must stand alone');
        return { priorityUses };
      },
    }),
    CacheNegotiatedDocs: negotiationSettings.directive({
      args: [flag],
      where: 'server',
      help: 'Let HTTP/1.0 proxies cache what a type map chose.',
      apply: ([letsOldProxiesCache]) => ({ letsOldProxiesCache }),
    }),
  },
  hooks: { type: chooseView, fixups: spellEncoding, handler: handleTypeMap },
});
