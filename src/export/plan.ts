/** Finds the folders to export before any page is made, so that each page knows which of its links lead somewhere. */
import type { Folder } from '../directives/autoindex/subfolder.ts';
import { DiskError } from '../disk/disk.ts';
import type { Bytes } from '../text/bytes.ts';
import { withoutSlash } from '../text/path.ts';
import type { Folders } from './folders.ts';
import { identityOf } from './output/identity.ts';

export interface Plan {
  /** Each folder's path, with the number of its entries. */
  readonly folders: ReadonlyMap<Bytes, number>;
  /** The paths that are further ways to one of those folders. */
  readonly aliases: ReadonlyMap<Bytes, Bytes>;
}

export interface Limits {
  readonly depth: number;
  /** Asked once for each folder that has a listing. One that is not accepted is not entered either. */
  readonly accepts: (path: Bytes) => Promise<boolean>;
}

interface Candidate {
  readonly path: Bytes;
  readonly level: number;
  readonly isLink: boolean;
}

function subfoldersOf({ request, listing }: Folder, { path, level }: Candidate): Candidate[] {
  return listing.entries
    .filter(({ kind }) => kind === 'directory')
    .map(({ name }) => {
      const info = request.site.disk.lstat(request.filename + withoutSlash(name));
      return { path: path + name, level: level + 1, isLink: !(info instanceof DiskError) && info.kind === 'link' };
    });
}

/** A symbolic link to a folder that is already known is not entered. That ends loops, and webs of links too. */
export async function makePlan(source: Folders, { depth, accepts }: Limits): Promise<Plan> {
  const folders = new Map<Bytes, number>();
  const aliases = new Map<Bytes, Bytes>();
  const known = new Map<string, Bytes>();
  const real: Candidate[] = [{ path: '', level: 0, isLink: false }];
  const links: Candidate[] = [];

  async function consider(candidate: Candidate, folder: Folder): Promise<void> {
    const { path, level, isLink } = candidate;
    const identity = folder.request.file ? identityOf(folder.request.file) : path;
    const original = known.get(identity);
    if (isLink && original !== undefined) aliases.set(path, original);
    else if (await accepts(path)) {
      known.set(identity, original ?? path);
      folders.set(path, folder.listing.entries.filter(({ kind }) => kind !== 'parent').length);
      if (level < depth) for (const next of subfoldersOf(folder, candidate)) (next.isLink ? links : real).push(next);
    }
  }

  // Links come last, so that a folder gets its page under its real name.
  for (let next; (next = real.pop() ?? links.pop());) {
    const candidate = next;
    await source.open(candidate.path, (folder) => consider(candidate, folder));
  }
  return { folders, aliases };
}
