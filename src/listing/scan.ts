/** Turns a directory into the entries that this client may see. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { infoOf } from '../disk/disk.ts';
import { settle } from '../request/exchange.ts';
import type { Request } from '../request/request.ts';
import { isRedirect, isSuccess } from '../request/status.ts';
import { lookUpEntry } from '../request/subrequest.ts';
import type { Bytes } from '../text/bytes.ts';
import { folderOf, removeDotSegments, withSlash } from '../text/path.ts';
import { compileGlob } from '../text/wildcard.ts';
import { decorateFile, decorateFolder, specialLabel } from './decorate.ts';
import { type Entry, hasFlag, type Listing, showsOwners, type View } from './model.ts';
import { ownerOf } from './owners.ts';
import { type IndexSettings, indexSettings, type ScopedRule } from './settings.ts';
import { sortEntries } from './sort.ts';

/** Other clients get a turn after this many entries. */
const SLICE_ENTRIES = 500;

/** The `IndexIgnore` rule that hides `name` in `folder`, if any does. */
export function ignoringRule({ ignored }: IndexSettings, folder: Bytes, name: Bytes): ScopedRule | undefined {
  return ignored.find(({ matches, inScope }) => matches(name) && inScope(folder + name));
}

function parentEntry({ uri, filename }: Request, settings: IndexSettings, view: View): Entry[] {
  const name = removeDotSegments(`${withSlash(uri)}../`);
  if (name === undefined || ignoringRule(settings, filename, '..')) return [];
  // `HTMLTable` without `FancyIndexing` decorates every row but this one.
  const decoration = hasFlag(view, 'FancyIndexing') ? decorateFolder(settings, `${filename}..`, 'PARENTDIR') : {};
  return [{ kind: 'parent', name, size: undefined, modified: undefined, ...decoration }];
}

function isListed({ status }: Request, view: View): boolean {
  return (
    isSuccess(status) || isRedirect(status) || ((status === 401 || status === 403) && hasFlag(view, 'ShowForbidden'))
  );
}

/** Each entry goes through the pipeline, which is why a file that cannot be fetched is not listed. */
function readEntry(directory: Request, name: Bytes, settings: IndexSettings, view: View): Entry | undefined {
  const info = infoOf(directory.site.disk, directory.filename + name);
  if (!info || info.kind === 'other') return undefined;
  const sub = lookUpEntry(directory, name, info);
  if (!sub.file || !isListed(sub, view)) return undefined;
  // By now a folder's sub-request may stand for its index file, and Apache then shows that file's date.
  const { modified, size } = sub.file;
  const owner = showsOwners(view) || view.column === 'O' ? ownerOf(directory, info) : undefined;
  if (info.kind !== 'directory')
    return {
      kind: 'file',
      name,
      size,
      modified,
      owner,
      ...decorateFile(settings, sub, hasFlag(view, 'ScanHTMLTitles')),
    };
  const decoration = decorateFolder(settings, folderOf(sub.filename).slice(0, -1), 'DIR');
  return { kind: 'directory', name: `${name}/`, size: undefined, modified, owner, ...decoration };
}

/** `directory.filename` ends in a slash, and `names` are what is in it. */
export async function scan(directory: Request, names: readonly Bytes[], view: View): Promise<Listing> {
  const settings = directory.settings.of(indexSettings);
  const isWanted =
    view.pattern === undefined ? () => true : compileGlob(view.pattern, { noEscape: true, period: true });
  const entries: Entry[] = [];
  let next = 0;
  // When an entry has to wait for slow work, this goes on from that entry.
  const readSlice = (): void => {
    for (const name of names.slice(next, next + SLICE_ENTRIES)) {
      const isCandidate = isWanted(name) && !ignoringRule(settings, directory.filename, name);
      const entry = isCandidate ? readEntry(directory, name, settings, view) : undefined;
      if (entry) entries.push(entry);
      next++;
    }
  };
  while (next < names.length) {
    if (next > 0) await nextTurn();
    await settle(readSlice);
  }
  return {
    path: directory.uri,
    entries: parentEntry(directory, settings, view).concat(sortEntries(entries, view)),
    view,
    appearance: settings,
    blankIcon: specialLabel(settings.icons, '^^BLANKICON^^'),
  };
}
