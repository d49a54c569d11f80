/** Turns a directory into the entries that this client may see. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { userName } from '../disk/accounts.ts';
import { DiskError, infoOf } from '../disk/disk.ts';
import { settle } from '../request/exchange.ts';
import type { Request } from '../request/request.ts';
import { isRedirect, isSuccess, type Status } from '../request/status.ts';
import { lookUpEntry } from '../request/subrequest.ts';
import type { Bytes } from '../text/bytes.ts';
import { folderOf, removeDotSegments, withSlash } from '../text/path.ts';
import { compileGlob } from '../text/wildcard.ts';
import { decorateFile, decorateFolder, specialLabel } from './decorate.ts';
import { type Entry, hasFlag, type Listing, showsOwners, type View } from './model.ts';
import { type IndexSettings, indexSettings, type ScopedRule } from './settings.ts';
import { sortEntries } from './sort.ts';

/** Other clients get a turn after this long. */
const SLICE_MS = 8;
const ENTRIES_PER_CLOCK_READING = 8;
/** By the size that a directory reports. Some file systems count entries there, and others bytes. */
const LARGE_DIRECTORY_BYTES = 64 * 1024;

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

export function isListed({ status }: Request, view: View): boolean {
  return (
    isSuccess(status) || isRedirect(status) || ((status === 401 || status === 403) && hasFlag(view, 'ShowForbidden'))
  );
}

/** Each entry goes through the pipeline, which is why a file that cannot be fetched is not listed. */
function readEntry(directory: Request, name: Bytes, settings: IndexSettings, view: View): Entry | undefined {
  const file = infoOf(directory.site.disk, directory.filename + name);
  if (!file || file.kind === 'other') return undefined;
  const sub = lookUpEntry(directory, name, file);
  if (!sub.file || !isListed(sub, view)) return undefined;
  const isFolder = file.kind === 'directory';
  const { icon, alt, description } = isFolder
    ? decorateFolder(settings, folderOf(sub.filename).slice(0, -1), 'DIR')
    : decorateFile(settings, sub, hasFlag(view, 'ScanHTMLTitles'));
  const needsOwner = showsOwners(view) || view.column === 'O';
  return {
    kind: isFolder ? 'directory' : 'file',
    name: isFolder ? `${name}/` : name,
    size: isFolder ? undefined : sub.file.size,
    // By now a folder's sub-request may stand for its index file, and Apache then shows that file's date.
    modified: sub.file.modified,
    file,
    contentType: isFolder ? undefined : sub.contentType,
    owner: needsOwner ? (userName(directory.site.disk, file.uid) ?? String(file.uid)) : undefined,
    icon,
    alt,
    description,
  };
}

async function readEntries(
  directory: Request,
  names: readonly Bytes[],
  settings: IndexSettings,
  view: View,
): Promise<Entry[]> {
  const isWanted =
    view.pattern === undefined ? () => true : compileGlob(view.pattern, { noEscape: true, period: true });
  const entries: Entry[] = [];
  let next = 0;
  // When an entry has to wait for slow work, this goes on from that entry.
  const readSlice = (): void => {
    const deadline = performance.now() + SLICE_MS;
    for (let name = names[next]; name !== undefined; name = names[++next]) {
      if (next % ENTRIES_PER_CLOCK_READING === 0 && performance.now() > deadline) return;
      const isCandidate = isWanted(name) && !ignoringRule(settings, directory.filename, name);
      const entry = isCandidate ? readEntry(directory, name, settings, view) : undefined;
      if (entry) entries.push(entry);
    }
  };
  await settle(readSlice);
  while (next < names.length) await nextTurn().then(() => settle(readSlice));
  return entries;
}

/** Reads the directory afresh. `directory.filename` ends in a slash. */
export async function scan(directory: Request, view: View): Promise<Listing | Status> {
  const { filename, file, site } = directory;
  const names =
    (file?.size ?? 0) > LARGE_DIRECTORY_BYTES ? await site.disk.listInBackground(filename) : site.disk.list(filename);
  if (names instanceof DiskError) return directory.fail(403, 'autoindex', `cannot list ${filename}: ${names.reason}`);
  const settings = directory.settings.of(indexSettings);
  const entries = await sortEntries(await readEntries(directory, names, settings, view), view);
  return {
    path: directory.uri,
    entries: parentEntry(directory, settings, view).concat(entries),
    view,
    appearance: settings,
    blankIcon: specialLabel(settings.icons, '^^BLANKICON^^'),
  };
}
