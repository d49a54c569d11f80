/** What a template is rendered from. Whatever needs the disk or a request comes in through these functions. */
import type { Entry, UnpackedListing } from '../../listing/model.ts';
import type { Bytes } from '../../text/bytes.ts';

export interface Picture {
  readonly type: Bytes;
  readonly width: number;
  readonly height: number;
  readonly bitsPerPixel: number | undefined;
  /** From EXIF, in milliseconds since 1970. */
  readonly changed: number | undefined;
  readonly taken: number | undefined;
}

export type AudioTags = Partial<Record<'title' | 'artist' | 'album' | 'year' | 'comment' | 'genre' | 'track', Bytes>>;

export interface AudioStream {
  readonly version: Bytes;
  readonly layer: Bytes;
  readonly mode: Bytes;
  readonly kilobitsPerSecond: number;
  readonly sampleRate: number;
  readonly seconds: number;
  readonly isOriginal: boolean;
  readonly isCopyrighted: boolean;
}

/** What takes work to learn about an entry. All of it is text, never HTML. */
export interface Facts {
  readonly md5: Bytes;
  readonly sha1: Bytes;
  readonly sha256: Bytes;
  readonly title: Bytes;
  readonly picture: Picture;
  readonly audio: AudioTags & Partial<AudioStream>;
  /** From `file_id.diz` or `info.txt`, in a folder or a zip archive. */
  readonly diz: Bytes;
  /** From the `descript.ion` beside it. */
  readonly comment: Bytes;
  readonly owner: Bytes;
  readonly group: Bytes;
}

export interface Directory {
  readonly listing: UnpackedListing;
  /** With a trailing slash. Undefined if the template may show nothing of the server's own. */
  readonly serverPath: Bytes | undefined;
  /** Undefined if the client could not list it. */
  open(entry: Entry): Promise<Directory | undefined>;
  /** Without an entry, of the folder itself. Undefined if there is no such thing, or the client may not know it. */
  learn<K extends keyof Facts>(fact: K, entry?: Entry): Promise<Facts[K] | undefined>;
}

export interface Paging {
  /** From 1. */
  readonly number: number;
  readonly count: number;
  /** The link to a page, by its number. It does not pass through `mapLink`. */
  readonly linkTo: (number: number) => Bytes;
  /** The entries of all the pages, for counts and totals. */
  readonly allEntries?: readonly Entry[];
}

export type LinkKind = 'file' | 'folder' | 'icon';

/** How one page differs from what a server sends. */
export interface PageOptions {
  /** A static page has no sort links, which need a server. */
  readonly isExport?: boolean;
  /**
   * Gets every URL before it is written. That of a file or folder is escaped and relative to the listed folder:
   * `a%20b.txt`, `sub/deep/`, `../`, `./`. That of an icon or a style sheet is as it was configured.
   */
  readonly mapLink?: (url: Bytes, kind: LinkKind) => Bytes;
  readonly paging?: Paging | undefined;
  /** The decoded URL path at which the breadcrumbs start, and which has no parent. The default is `/`. */
  readonly top?: Bytes;
  /** How many levels of subfolders a tree shows. */
  readonly depth?: number | undefined;
  /** In milliseconds since 1970. */
  readonly now?: number;
}

export interface Limits {
  /** About one for each tag or piece of text that is run. */
  readonly steps: number;
  readonly outputBytes: number;
  readonly seconds: number;
  /** Once a walk has met this many entries, it opens no further folder. */
  readonly treeEntries: number;
}

export interface Box {
  readonly width: number;
  readonly height: number;
}

export interface PageData extends PageOptions {
  readonly directory: Directory;
  readonly limits: Limits;
  readonly insert: (which: 'header' | 'readme' | 'signature') => Promise<Bytes | undefined>;
  /** The query that turns an image's URL into its thumbnail's, if there can be one. */
  readonly thumbnailQuery: (entry: Entry, box: Box) => Bytes | undefined;
  readonly isAbandoned: () => boolean;
  /** Gives what `make` gave for the same `key` and listing before, if that is at hand. */
  readonly share?:
    ((key: object, make: () => Promise<Buffer[]>) => Promise<Iterable<Buffer> | AsyncIterable<Buffer>>) | undefined;
}
