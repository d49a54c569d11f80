/** Turns a directory into the entries that this client may see. */
import { userName } from '../disk/accounts.ts';
import { atOneMoment, type Disk, DiskError, fillerOf } from '../disk/disk.ts';
import { Cell, FileTable } from '../disk/file-table.ts';
import type { Request } from '../request/request.ts';
import type { Status } from '../request/status.ts';
import type { Bytes } from '../text/bytes.ts';
import { removeDotSegments, withSlash } from '../text/path.ts';
import type { Soon } from '../text/soon.ts';
import { compileGlob } from '../text/wildcard.ts';
import { decorateParent, specialLabel } from './decorate.ts';
import { JudgedFiles, OrderedEntries } from './entries.ts';
import { Judge } from './judge.ts';
import { type Decoration, type Entries, type Entry, hasFlag, type Listing, showsOwners, type View } from './model.ts';
import { type IndexSettings, indexSettings, type ScopedRule } from './settings.ts';
import { countInSlices, Slices } from './slices.ts';
import { orderOf } from './sort.ts';

/** By the size that a directory reports. Some file systems count entries there, and others bytes. */
const LARGE_DIRECTORY_BYTES = 256 * 1024;

/** The `IndexIgnore` rule that hides `name` in `folder`, if any does. */
export function ignoringRule({ ignored }: IndexSettings, folder: Bytes, name: Bytes): ScopedRule | undefined {
  return ignored.find(({ matches, inScope }) => matches(name) && inScope(folder + name));
}

function parentEntry({ uri, filename }: Request, settings: IndexSettings, view: View): Entry | undefined {
  const name = removeDotSegments(`${withSlash(uri)}../`);
  if (name === undefined || ignoringRule(settings, filename, '..')) return undefined;
  // `HTMLTable` without `FancyIndexing` decorates every row but this one.
  const { icon, alt, description }: Decoration = hasFlag(view, 'FancyIndexing')
    ? decorateParent(settings, filename)
    : {};
  return {
    kind: 'parent',
    name,
    size: undefined,
    modified: undefined,
    file: undefined,
    contentType: undefined,
    owner: undefined,
    icon,
    alt,
    description,
  };
}

const readNames = ({ filename, file, site }: Request): Soon<Bytes[] | DiskError> =>
  (file?.size ?? 0) > LARGE_DIRECTORY_BYTES ? site.disk.listInBackground(filename) : site.disk.list(filename);

/** Without those that the settings or the query leave out. */
async function chooseNames({ folder, settings }: Request, names: readonly Bytes[], view: View): Promise<Bytes[]> {
  const own = settings.of(indexSettings);
  const isWanted = view.pattern === undefined ? undefined : compileGlob(view.pattern, { noEscape: true, period: true });
  const chosen = names.slice();
  let count = 0;
  await countInSlices(names.length, (index) => {
    const name = names[index] ?? '';
    if (isWanted?.(name) !== false && !ignoringRule(own, folder, name)) chosen[count++] = name;
  });
  chosen.length = count;
  return chosen;
}

/** A pass of its own: whatever runs between two system calls runs several times slower. */
async function findFiles({ folder, site }: Request, names: readonly Bytes[]): Promise<FileTable> {
  const files = new FileTable(folder, names);
  const withFiller = fillerOf(site.disk, files);
  const slices = new Slices(names.length);
  await slices.run(() => withFiller((fillRow) => slices.take(fillRow)));
  return files;
}

function findOwners(disk: Disk, files: FileTable): Map<number, Bytes> {
  const owners = new Map<number, Bytes>();
  for (let row = 0; row < files.names.length; row++) {
    const uid = files.read(row, Cell.uid);
    if (!owners.has(uid)) owners.set(uid, userName(disk, uid) ?? String(uid));
  }
  return owners;
}

async function judgeFiles(directory: Request, files: FileTable, view: View): Promise<Entries> {
  const needsOwners = showsOwners(view) || view.column === 'O';
  const entries = new JudgedFiles(files, needsOwners ? findOwners(directory.site.disk, files) : undefined);
  const judge = new Judge(directory, view);
  const step = (row: number): void => entries.add(row, judge.verdictOn(files, row));
  const slices = new Slices(files.names.length);
  // The walk to each subfolder passes the same `.htaccess` files.
  await slices.run(() => atOneMoment(directory.site.disk, () => slices.take(step)));
  return entries;
}

/** Reads the directory afresh. `directory.filename` ends in a slash. */
export async function scan(directory: Request, view: View): Promise<Listing | Status> {
  const { filename } = directory;
  const names = await readNames(directory);
  if (names instanceof DiskError) return directory.fail(403, 'autoindex', `cannot list ${filename}: ${names.reason}`);
  const settings = directory.settings.of(indexSettings);
  const files = await findFiles(directory, await chooseNames(directory, names, view));
  const entries = await judgeFiles(directory, files, view);
  return {
    path: directory.uri,
    entries: new OrderedEntries(parentEntry(directory, settings, view), entries, await orderOf(entries, view)),
    view,
    appearance: settings,
    blankIcon: specialLabel(settings.icons, '^^BLANKICON^^'),
  };
}
