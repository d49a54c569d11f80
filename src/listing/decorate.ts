/** Chooses an entry's icon, alternative text and description. */
import { DiskError } from '../disk/disk.ts';
import { readStart } from '../disk/text-file.ts';
import type { Request } from '../request/request.ts';
import { guard, mediaTypeOf } from '../request/run.ts';
import { type Bytes, lowerCase, splitOnce } from '../text/bytes.ts';
import { nameOf } from '../text/path.ts';
import type { Decoration } from './model.ts';
import type { IndexSettings, LabelRule } from './settings.ts';

const TITLE_TAG = '<title>';
const TITLE_SEARCH_BYTES = 8191;

/** For `^^DIRECTORY^^` and `^^BLANKICON^^`, which any kind of rule can match, wherever it stands. */
export const specialLabel = (rules: readonly LabelRule[], name: Bytes): Bytes | undefined =>
  rules.find(({ matches }) => matches(name))?.value;

function folderLabel(rules: readonly LabelRule[], path: Bytes): Bytes | undefined {
  const rule = rules.find(({ by, inScope, matches }) => by === 'path' && matches(path) && inScope(path));
  return rule?.value ?? specialLabel(rules, '^^DIRECTORY^^');
}

function descriptionOf({ descriptions }: IndexSettings, path: Bytes): Bytes | undefined {
  const name = nameOf(path);
  return descriptions.find(({ matches }) => matches(path, name))?.text;
}

/** `path` has no trailing slash. */
export function decorateFolder(settings: IndexSettings, path: Bytes, defaultAlt: Bytes): Decoration {
  return {
    icon: folderLabel(settings.icons, path),
    alt: folderLabel(settings.alts, path) ?? defaultAlt,
    description: descriptionOf(settings, path),
  };
}

/** Apache never backs up after a partial match, so it misses `<<title>` as it does a tag with attributes. */
function findTitle(html: Bytes): Bytes | undefined {
  let matched = 0;
  for (let at = 0; at < html.length; at++) {
    matched = lowerCase(html.charAt(at)) === TITLE_TAG[matched] ? matched + 1 : 0;
    // The title ends at the next `<`, so it can hold no markup.
    if (matched === TITLE_TAG.length) return /^[\r\n]*([^<]*)/.exec(html.slice(at + 1))?.[1];
  }
  return undefined;
}

function titleOf(file: Request, mediaType: Bytes): Bytes | undefined {
  const isPage = mediaType === 'text/html' || mediaType === 'text/x-server-parsed-html';
  if (!isPage || file.status !== 200 || file.contentEncoding !== undefined || guard(file)) return undefined;
  const start = readStart(file.site.disk, file.filename, TITLE_SEARCH_BYTES, file.file);
  if (start instanceof DiskError) return undefined;
  return findTitle(splitOnce(start, '\0')[0])?.replace(/[\r\n]/g, ' ');
}

/** `file` is the entry's sub-request. An encoded file is matched by its encoding, and never by its type. */
export function decorateFile(settings: IndexSettings, file: Request, scansTitles: boolean): Decoration {
  const { filename: path, contentEncoding } = file;
  const mediaType = lowerCase(mediaTypeOf(file.contentType));
  const [kind, content] =
    contentEncoding === undefined ? ['type', mediaType] : ['encoding', lowerCase(contentEncoding)];
  const applies = ({ by, inScope, matches }: LabelRule): boolean =>
    (by === 'path' ? matches(path) : by === kind && content !== '' && matches(content)) && inScope(path);
  return {
    icon: settings.icons.find(applies)?.value,
    alt: settings.alts.find(applies)?.value,
    description: descriptionOf(settings, path) ?? (scansTitles ? titleOf(file, mediaType) : undefined),
  };
}
