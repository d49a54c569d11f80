/** The folders that a page shows, and the item that its tags refer to. */
import type { Entry } from '../../listing/model.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Directory } from './data.ts';

export interface Totals {
  readonly files: number;
  readonly folders: number;
  readonly bytes: number;
}

export function totalsOf(entries: readonly Entry[]): Totals {
  const totals = { files: 0, folders: 0, bytes: 0 };
  for (const { kind, size = 0 } of entries) {
    if (kind !== 'parent') totals[kind === 'file' ? 'files' : 'folders']++;
    totals.bytes += size;
  }
  return totals;
}

/** The listed folder, or one below it. */
export class Branch {
  /** Without the parent. */
  readonly entries: readonly Entry[];
  /** From the listed folder, with a trailing slash unless it is empty. */
  readonly path: Bytes;
  readonly level: number;
  private counted: Totals | undefined;

  constructor(
    readonly directory: Directory,
    /** How it was reached. */
    readonly origin?: { readonly branch: Branch; readonly entry: Entry },
    /** More than `entries` if the listing is cut into pages. */
    readonly allEntries = directory.listing.entries,
  ) {
    this.entries = directory.listing.entries.filter(({ kind }) => kind !== 'parent');
    this.path = origin ? origin.branch.path + origin.entry.name : '';
    this.level = origin ? origin.branch.level + 1 : 0;
  }

  get totals(): Totals {
    return (this.counted ??= totalsOf(this.allEntries));
  }
}

export interface Item {
  /** The folder that holds it. For an item that stands for a whole folder, that folder. */
  readonly branch: Branch;
  /** The two artificial items open and close each level of a tree. */
  readonly role: 'entry' | 'link' | 'folder' | 'recurse' | 'endrecurse';
  readonly entry?: Entry;
  /** A breadcrumb, or the link to a page. */
  readonly link?: { readonly name: Bytes; readonly href: Bytes; readonly isCurrent: boolean };
  /** In a tree, the subfolder whose items come next. */
  readonly inner?: Branch | undefined;
  /** Its place in its own folder, from 0. */
  readonly index: number;
}

/** The entry that an item stands for, and where it is listed. The listed folder itself has none. */
export const subjectOf = ({ branch, entry, link }: Item): Branch['origin'] =>
  entry ? { branch, entry } : link ? undefined : branch.origin;

export const entryOf = (item: Item): Entry | undefined => item.entry ?? subjectOf(item)?.entry;

/** From the listed folder. A folder's ends in a slash. */
export const pathOf = ({ branch, entry }: Item): Bytes => branch.path + (entry?.name ?? '');
