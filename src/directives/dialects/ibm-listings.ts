/** What IBM's mod_autoindex has and Apache's has not. */
import { oneOf, optional, parsed } from '../../config/args.ts';
import { badWord } from '../../config/diagnostic.ts';
import type { DirectiveContext } from '../../config/directive.ts';
import { defineSettings } from '../../config/settings.ts';
import { infoOf } from '../../disk/disk.ts';
import { OWNER_FLAG } from '../../listing/model.ts';
import { indexSettings, NO_FLAGS } from '../../listing/settings.ts';
import type { Request } from '../../request/request.ts';
import { handlerOf } from '../../request/run.ts';
import type { Status } from '../../request/status.ts';
import { type Bytes, leadingInteger, lowerCase, splitOnce } from '../../text/bytes.ts';
import { withSlash } from '../../text/path.ts';
import { splitSign } from '../../text/sign.ts';
import { applySign } from '../autoindex/index-options.ts';
import { readIcon } from '../autoindex/rules.ts';
import { DIRECTORY_TYPE } from '../handlers.ts';
import { each, type Layer, setting } from './layer.ts';

const MARKER_FILE = 'wwwbrws';
const USUAL_NAME_COLUMNS = 15;
const LEAST_NAME_COLUMNS = 5;

/** It guards listings, so it is no flag, which any keyword without a sign would drop by the way. */
const markerSettings = defineSettings<{ readonly needsMarker: boolean }>({ defaults: { needsMarker: false } });

function checkMarker(request: Request): Status | undefined {
  if (request.kind !== 'directory' || !request.settings.of(markerSettings).needsMarker) return undefined;
  if (![DIRECTORY_TYPE, ''].includes(handlerOf(request))) return undefined;
  if (infoOf(request.site.disk, withSlash(request.filename) + MARKER_FILE)) return undefined;
  return request.fail(403, 'autoindex', `${request.filename} has no ${MARKER_FILE}, which SelectiveDirAccess asks for`);
}

function readLeastWidth(text: Bytes, sign: string, value: Bytes | undefined): number {
  const columns = sign === '-' || value === undefined ? USUAL_NAME_COLUMNS : leadingInteger(value);
  if (columns < LEAST_NAME_COLUMNS) throw badWord(text, `wide enough: the least is ${LEAST_NAME_COLUMNS}`);
  return columns;
}

/** False if the keyword is not one of IBM's own. */
function applyKeyword(text: Bytes, { section }: DirectiveContext): boolean {
  const { sign, name: unsigned } = splitSign(text);
  const [name, value] = splitOnce(lowerCase(unsigned), '=');
  const isOwner = lowerCase(unsigned) === 'showowner';
  if (name === 'nameminwidth') section.update(indexSettings, { leastNameColumns: readLeastWidth(text, sign, value) });
  else if (lowerCase(unsigned) === 'selectivediraccess') section.update(markerSettings, { needsMarker: sign !== '-' });
  else if (!isOwner) return false;
  const { flags = NO_FLAGS } = section.own(indexSettings);
  section.update(indexSettings, { flags: applySign(flags, sign, isOwner ? OWNER_FLAG : 0) });
  return true;
}

const IndexOptions = setting((base) => ({
  ...base,
  apply: ([words], context) => {
    for (const text of words as Bytes[]) if (!applyKeyword(text, context)) base.apply([[text]], context);
  },
}));

const IndexOrderDefault = indexSettings.directive({
  args: [
    oneOf({ Ascending: false, Descending: true }),
    oneOf({ Name: 'N', Date: 'M', Size: 'S', Owner: 'O', Description: 'D' }),
    optional(oneOf({ CaseSense: false, NoCaseSense: true })),
  ],
  override: 'Indexes',
  help: 'The order of a listing until the client chooses another.',
  apply: ([descending, column, foldsCase]) => ({
    order: { column, descending, foldsCase: foldsCase === true && column !== 'M' && column !== 'S' },
  }),
});

const DefaultIcon = indexSettings.directive({
  args: [parsed('url|(alt,url)', readIcon)],
  override: 'Indexes',
  help: 'The icon of entries that have no other.',
  apply: ([{ url, alt }]) => ({ defaultIcon: url, defaultAlt: alt }),
});

/** The parent is the one entry whose path ends in `/..`. */
const withParent = setting((base) => ({
  ...base,
  apply: ([label, names], context) =>
    base.apply([label, (names as Bytes[]).map((name) => (name === '^^PARENT^^' ? '/..' : name))], context),
}));

export const ibmListings: Layer = {
  changes: {
    IndexOptions,
    IndexOrderDefault: () => IndexOrderDefault,
    DefaultIcon: () => DefaultIcon,
    ...each('AddIcon AddAlt', withParent),
  },
  patches: { autoindex: (module) => ({ ...module, hooks: { ...module.hooks, guard: checkMarker } }) },
  defaults: ['IndexOptions +NameWidth=* +NameMinWidth'],
};
