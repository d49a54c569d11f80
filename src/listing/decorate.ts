/** Chooses an entry's icon, alternative text and description. */
import { DiskError } from '../disk/disk.ts';
import { readStart } from '../disk/text-file.ts';
import type { Named, Question } from '../request/precedents.ts';
import type { Request } from '../request/request.ts';
import { guard, mediaTypeOf } from '../request/run.ts';
import { type Bytes, lowerCase, splitOnce } from '../text/bytes.ts';
import { folderOf, nameOf } from '../text/path.ts';
import type { Decoration } from './model.ts';
import type { IndexSettings, LabelRule } from './settings.ts';

const TITLE_TAG = '<title>';
const TITLE_SEARCH_BYTES = 8191;

/** For `^^DIRECTORY^^` and `^^BLANKICON^^`, which any kind of rule can match, wherever it stands. */
export const specialLabel = (rules: readonly LabelRule[], name: Bytes): Bytes | undefined =>
  rules.find(({ matches }) => matches(name))?.value;

const mayEndIn = ({ by, lastByte }: LabelRule, last: string): boolean =>
  by === 'path' && (lastByte === undefined || lastByte === last);

type Located = Pick<Named, 'filename'>;

type Ask = <Argument, Answer>(question: Question<Argument, Answer, 'filename'>, argument: Argument) => Answer;

const folderPathOf = ({ filename }: Located): Bytes => folderOf(filename).slice(0, -1);

function ownLabel(folder: Located, rules: readonly LabelRule[]): Bytes | undefined {
  const path = folderPathOf(folder);
  const last = path.charAt(path.length - 1);
  return rules.find((rule) => mayEndIn(rule, last) && rule.matches(path) && rule.inScope(path))?.value;
}

function descriptionOf({ descriptions }: IndexSettings, path: Bytes): Bytes | undefined {
  if (descriptions.length === 0) return undefined;
  const name = nameOf(path);
  return descriptions.find(({ matches }) => matches(path, name))?.text;
}

const folderDescription = (folder: Located, settings: IndexSettings): Bytes | undefined =>
  descriptionOf(settings, folderPathOf(folder));

/** `ask` puts a question about the folder. */
function decorateFolder(settings: IndexSettings, ask: Ask, defaultAlt: Bytes): Decoration {
  const label = (rules: readonly LabelRule[]): Bytes | undefined =>
    ask(ownLabel, rules) ?? specialLabel(rules, '^^DIRECTORY^^');
  return {
    icon: label(settings.icons),
    alt: label(settings.alts) ?? defaultAlt,
    description: settings.descriptions.length === 0 ? undefined : ask(folderDescription, settings),
  };
}

export const decorateParent = (settings: IndexSettings, folder: Bytes): Decoration =>
  decorateFolder(settings, (question, argument) => question({ filename: `${folder}../` }, argument), 'PARENTDIR');

/** `folder` is the entry's sub-request. */
export const decorateSubfolder = (settings: IndexSettings, folder: Request): Decoration =>
  decorateFolder(settings, (question, argument) => folder.ask(question, argument), 'DIR');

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

interface Candidates {
  readonly mediaType: Bytes;
  readonly icons: readonly LabelRule[];
  readonly alts: readonly LabelRule[];
}

const MAX_REMEMBERED_KINDS = 1000;
const candidates = new WeakMap<IndexSettings, Map<string, Candidates>>();

/** An encoded file is matched by its encoding, and never by its type. */
function findCandidates(settings: IndexSettings, { contentType, contentEncoding }: Request, last: string): Candidates {
  const mediaType = lowerCase(mediaTypeOf(contentType));
  const [kind, content] =
    contentEncoding === undefined ? ['type', mediaType] : ['encoding', lowerCase(contentEncoding)];
  const mayApply = (rule: LabelRule): boolean =>
    mayEndIn(rule, last) || (rule.by === kind && content !== '' && rule.matches(content));
  return { mediaType, icons: settings.icons.filter(mayApply), alts: settings.alts.filter(mayApply) };
}

const lastByteOf = ({ name }: Named): string => name.charAt(name.length - 1);

const isNamedBy = (file: Named, { by, inScope, matches, needsOnlyName }: LabelRule): boolean =>
  (by !== 'path' || matches(needsOnlyName ? file.name : file.filename)) && inScope(file.filename);

const describedAs = ({ filename }: Named, settings: IndexSettings): Bytes | undefined =>
  descriptionOf(settings, filename);

/** Of a hundred rules, a handful are left for files of one type whose names end in the same byte. */
function rulesFor(settings: IndexSettings, file: Request): Candidates {
  let known = candidates.get(settings);
  if (!known || known.size > MAX_REMEMBERED_KINDS) candidates.set(settings, (known = new Map<string, Candidates>()));
  const last = file.ask(lastByteOf, undefined);
  const key = `${last}${file.contentType ?? ''}${file.contentEncoding === undefined ? '' : `\0${file.contentEncoding}`}`;
  let found = known.get(key);
  if (!found) known.set(key, (found = findCandidates(settings, file, last)));
  return found;
}

/** `file` is the entry's sub-request. */
export function decorateFile(settings: IndexSettings, file: Request, scansTitles: boolean): Decoration {
  const { mediaType, icons, alts } = rulesFor(settings, file);
  const applies = (rule: LabelRule): boolean => file.ask(isNamedBy, rule);
  const description = settings.descriptions.length === 0 ? undefined : file.ask(describedAs, settings);
  return {
    icon: icons.find(applies)?.value,
    alt: alts.find(applies)?.value,
    description: description ?? (scansTitles ? titleOf(file, mediaType) : undefined),
  };
}
