/** A listing as data: everything that a renderer needs, and nothing of the disk or the request. */
import type { FileInfo } from '../disk/disk.ts';
import type { Bytes } from '../text/bytes.ts';

/** The keywords of `IndexOptions` that are on or off, as bits. */
export const IndexFlag = {
  AddAltClass: 1 << 0,
  FancyIndexing: 1 << 1,
  FoldersFirst: 1 << 2,
  HTMLTable: 1 << 3,
  IconsAreLinks: 1 << 4,
  IgnoreCase: 1 << 5,
  IgnoreClient: 1 << 6,
  ScanHTMLTitles: 1 << 7,
  ShowForbidden: 1 << 8,
  SuppressColumnSorting: 1 << 9,
  SuppressDescription: 1 << 10,
  SuppressHTMLPreamble: 1 << 11,
  SuppressIcon: 1 << 12,
  SuppressLastModified: 1 << 13,
  SuppressRules: 1 << 14,
  SuppressSize: 1 << 15,
  TrackModified: 1 << 16,
  VersionSort: 1 << 17,
  XHTML: 1 << 18,
} as const;

/** A further bit, for which Apache has no keyword: a column of owners. */
export const OWNER_FLAG = 1 << 29;

/** Name, modification time, size, description and owner, by their letters in the query. */
export type Column = 'N' | 'M' | 'S' | 'D' | 'O';

export interface Order {
  readonly column: Column;
  readonly descending: boolean;
  /** Compares names, descriptions and owners without regard to letter case. */
  readonly foldsCase?: boolean | undefined;
}

/** What the configuration and the query together ask for. */
export interface View extends Order {
  readonly flags: number;
  /** The `P=` argument. */
  readonly pattern: Bytes | undefined;
  /** The arguments that the column links pass on, each after a semicolon. */
  readonly keptArguments: Bytes;
}

export const hasFlag = ({ flags }: Pick<View, 'flags'>, name: keyof typeof IndexFlag): boolean =>
  (flags & IndexFlag[name]) !== 0;

export const showsOwners = ({ flags }: Pick<View, 'flags'>): boolean => (flags & OWNER_FLAG) !== 0;

export interface Width {
  readonly columns: number;
  /** Whether the column grows to fit its longest text. */
  readonly fits: boolean;
}

export interface Appearance {
  readonly nameWidth: Width;
  /** The name column is never narrower than this, and one that fits its names starts from here. */
  readonly leastNameColumns: number | undefined;
  /** Undefined lets descriptions have the room of suppressed columns. */
  readonly descriptionWidth: Width | undefined;
  /** 0 leaves the attribute out. */
  readonly iconWidth: number;
  readonly iconHeight: number;
  readonly defaultIcon: Bytes | undefined;
  /** The alternative text that goes with `defaultIcon`. */
  readonly defaultAlt: Bytes | undefined;
  readonly styleSheet: Bytes | undefined;
  readonly headInsert: Bytes | undefined;
  readonly charset: Bytes | undefined;
  readonly oldDateFormat: boolean;
}

export interface Decoration {
  readonly icon?: Bytes | undefined;
  readonly alt?: Bytes | undefined;
  /** HTML, not text. */
  readonly description?: Bytes | undefined;
}

export interface Entry extends Decoration {
  readonly kind: 'file' | 'directory' | 'parent';
  /** A directory's ends in a slash; the parent's is its URL path. */
  readonly name: Bytes;
  /** Only a file has one. */
  readonly size: number | undefined;
  /** In microseconds since 1970. The parent has none. */
  readonly modified: number | undefined;
  /** What is on the disk, following links. The parent has none. */
  readonly file?: FileInfo;
  /** A file's, with its parameters. */
  readonly contentType?: Bytes | undefined;
  /** Looked up only if the listing shows owners or is sorted by them. */
  readonly owner?: Bytes | undefined;
  /** Set in a static export, where the name may not lead to the entry. Empty if nothing does. */
  readonly href?: Bytes;
}

/** An array will do. A scan's list makes each entry anew when it is asked for, and takes no negative index. */
export interface Entries {
  readonly length: number;
  at(index: number): Entry | undefined;
}

export interface Listing {
  /** The decoded URL path of the directory. */
  readonly path: Bytes;
  /** Sorted, with the parent first. */
  readonly entries: Entries;
  readonly view: View;
  readonly appearance: Appearance;
  readonly blankIcon: Bytes | undefined;
}

/** For those who go through the entries more than once, or copy them. */
export interface UnpackedListing extends Listing {
  readonly entries: readonly Entry[];
}

export function unpack(listing: Listing): UnpackedListing {
  const entries: Entry[] = [];
  for (let entry; (entry = listing.entries.at(entries.length));) {
    const { kind, name, size, modified, file, contentType, owner, href, icon, alt, description } = entry;
    entries.push({ kind, name, size, modified, file, contentType, owner, href, icon, alt, description });
  }
  return { ...listing, entries };
}
