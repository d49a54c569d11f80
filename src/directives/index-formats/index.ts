import { many, oneOf } from '../../config/args.ts';
import { DirectiveError } from '../../config/diagnostic.ts';
import { defineSettings } from '../../config/settings.ts';
import { hasFlag } from '../../listing/model.ts';
import { indexSettings } from '../../listing/settings.ts';
import { type Format, type FormatName, FORMATS } from '../../render/formats/index.ts';
import { type Body, withoutRanges } from '../../request/body.ts';
import { defineModule } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import { getsListing } from '../autoindex/handler.ts';
import { renderOnce } from '../autoindex/render-once.ts';
import { chooseByAccept, formatArgument } from './choose.ts';
import { listAsData } from './list.ts';

export const formatSettings = defineSettings<{ readonly offered: readonly FormatName[] }>({
  defaults: { offered: [] },
});

/** The query has the last word, and `F=0`, `F=1` and `F=2` ask for HTML. */
function chooseFormat(request: Request, offered: readonly FormatName[]): FormatName | undefined {
  const ignoresQuery = hasFlag({ flags: request.settings.of(indexSettings).flags.enabled }, 'IgnoreClient');
  const named = ignoresQuery ? undefined : formatArgument(request.query ?? '');
  if (named !== undefined) return offered.find((name) => name === named);
  return chooseByAccept(offered, request.headersIn.get('Accept') ?? '');
}

async function list(request: Request, { contentType, layout }: Format): Promise<Body | Status> {
  const scanned = await listAsData(request);
  if (typeof scanned === 'number') return scanned;
  request.contentType = contentType;
  request.headersOut.set('X-Content-Type-Options', 'nosniff');
  return withoutRanges(await renderOnce(scanned, layout));
}

function handler(request: Request): Promise<Body | Status> | undefined {
  const { offered } = request.settings.of(formatSettings);
  if (offered.length === 0 || !getsListing(request)) return undefined;
  // Without mod_autoindex, `Options Indexes` lists nothing.
  if (!request.site.config.environment.modules.has('autoindex')) return undefined;
  request.headersOut.append('Vary', 'Accept');
  const name = chooseFormat(request, offered);
  return name && list(request, FORMATS[name]);
}

function readOffered(names: readonly (FormatName | 'None')[]): FormatName[] {
  if (names.includes('None') && names.length > 1) throw new DirectiveError('None must stand alone', { word: 'None' });
  return names.filter((name) => name !== 'None');
}

/** Listings for programs: JSON, CSV, XML and text. */
export const indexFormats = defineModule({
  name: 'index_formats',
  builtIn: true,
  directives: {
    IndexFormats: formatSettings.directive({
      args: [many(oneOf({ json: 'json', csv: 'csv', xml: 'xml', text: 'text', None: 'None' }))],
      override: 'Indexes',
      help: 'Only in htindex: the forms of a listing that a client may ask for, by ?F= or by Accept.',
      apply: ([names]) => ({ offered: readOffered(names) }),
    }),
  },
  hooks: { handler },
});
