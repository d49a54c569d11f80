import { parsed } from '../config/args.ts';
import { badWord } from '../config/diagnostic.ts';
import { indexSettings } from '../listing/settings.ts';
import { defineModule } from '../request/module.ts';
import type { Bytes } from '../text/bytes.ts';

const MAX_SECONDS = 86_400;

function readSeconds(text: Bytes): number {
  if (!/^\d+(\.\d+)?$/.test(text) || Number(text) > MAX_SECONDS)
    throw badWord(text, `a number from 0 to ${MAX_SECONDS}`);
  return Number(text);
}

/** Our own: the setting of `listing/cache.ts`. */
export const indexCache = defineModule({
  name: 'index_cache',
  builtIn: true,
  directives: {
    IndexCacheSeconds: indexSettings.directive({
      args: [parsed('seconds', readSeconds)],
      override: 'Indexes',
      help: "How long an entry's size, date and own .htaccess may lag in a listing. 0 turns the cache off.",
      apply: ([cacheSeconds]) => ({ cacheSeconds }),
    }),
  },
});
