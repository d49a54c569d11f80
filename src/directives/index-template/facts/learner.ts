/** Learns facts about entries for one page, and only from files that its client could fetch as they are. */
import { groupName, userName } from '../../../disk/accounts.ts';
import { infoOf } from '../../../disk/disk.ts';
import type { Entry } from '../../../listing/model.ts';
import type { Facts } from '../../../render/template/data.ts';
import { settle } from '../../../request/exchange.ts';
import type { Request } from '../../../request/request.ts';
import { type Bytes, lowerCase } from '../../../text/bytes.ts';
import { withoutSlash, withSlash } from '../../../text/path.ts';
import { findPlainFile } from '../plain-file.ts';
import { type Derivation, StampCache } from '../stamp-cache.ts';
import { AUDIO, PICTURE } from './media/index.ts';
import { checksum, COMMENTS, DESCRIPTION, TITLE } from './text.ts';
import { ZIP_DESCRIPTION } from './zip.ts';

const CACHE_BYTES = 64 * 1024 * 1024;
/** For one page of a template that an `.htaccess` names. */
const MAX_UNTRUSTED_CHECKSUM_BYTES = 256 * 1024 * 1024;

const DIZ_NAMES = ['file_id.diz', 'FILE_ID.DIZ', 'File_id.diz', 'info.txt', 'INFO.TXT', 'Info.txt'];
const COMMENTS_NAMES = ['descript.ion', 'DESCRIPT.ION', 'Descript.ion'];

/** Which files are worth a look, by name or by type. */
const KINDS = {
  page: [/\.x?html?$/i, /^(text\/html|application\/xhtml)/i],
  image: [/\.(jpe?g|png|gif|webp|avif|heic|bmp|tiff?|ico|svg|psd)$/i, /^image\//i],
  audio: [/\.mp[123a]$/i, /^audio\/mpeg/i],
  zip: [/\.zip$/i, /^application\/zip/i],
} as const;

const isA = (kind: keyof typeof KINDS, { name, contentType = '' }: Entry): boolean =>
  KINDS[kind][0].test(name) || KINDS[kind][1].test(contentType);

const createCache = (): StampCache => new StampCache(CACHE_BYTES);
const cacheOf = ({ site }: Request): StampCache => site.config.environment.shared(createCache);

/** `path` starts at the folder. A rule that maps its URL to another file hides it as well as a refusal does. */
async function findBelow(folder: Request, path: Bytes): Promise<Request | undefined> {
  const file = await settle(() => findPlainFile(folder, withSlash(folder.uri) + path));
  return file?.filename === withSlash(folder.filename) + path ? file : undefined;
}

async function deriveFromFirst<T>(
  folder: Request,
  paths: readonly Bytes[],
  derivation: Derivation<T>,
): Promise<T | undefined> {
  for (const path of paths) {
    // Most folders have none of them, which is cheaper to learn from the disk.
    const file = infoOf(folder.site.disk, withSlash(folder.filename) + path) && (await findBelow(folder, path));
    if (file) return cacheOf(file).get(file, derivation);
  }
  return undefined;
}

type Ways = {
  readonly [K in keyof Facts]: (folder: Request, entry?: Entry) => Promise<Facts[K] | undefined> | Facts[K] | undefined;
};

export class Learner {
  private checksumBytesLeft: number;
  /** A row often asks several things about one file. */
  private last: { readonly entry: Entry; readonly file: Request | undefined } | undefined;
  private readonly comments = new WeakMap<Request, Promise<ReadonlyMap<Bytes, Bytes> | undefined>>();

  constructor(private readonly isTrusted: boolean) {
    this.checksumBytesLeft = isTrusted ? Infinity : MAX_UNTRUSTED_CHECKSUM_BYTES;
  }

  async learn<K extends keyof Facts>(fact: K, folder: Request, entry?: Entry): Promise<Facts[K] | undefined> {
    return this.ways[fact](folder, entry);
  }

  private readonly ways: Ways = {
    md5: (folder, entry) => this.sum(folder, entry, checksum('md5')),
    sha1: (folder, entry) => this.sum(folder, entry, checksum('sha1')),
    sha256: (folder, entry) => this.sum(folder, entry, checksum('sha256')),
    title: (folder, entry) => this.derive(folder, entry, 'page', TITLE),
    picture: (folder, entry) => this.derive(folder, entry, 'image', PICTURE),
    audio: (folder, entry) => this.derive(folder, entry, 'audio', AUDIO),
    diz: (folder, entry) =>
      entry?.kind === 'file'
        ? this.derive(folder, entry, 'zip', ZIP_DESCRIPTION)
        : deriveFromFirst(
            folder,
            DIZ_NAMES.map((name) => (entry?.name ?? '') + name),
            DESCRIPTION,
          ),
    comment: async (folder, entry) =>
      entry && (await this.commentsIn(folder))?.get(lowerCase(withoutSlash(entry.name))),
    owner: (folder, entry) => this.account(folder, entry, 'uid'),
    group: (folder, entry) => this.account(folder, entry, 'gid'),
  };

  private async fileOf(folder: Request, entry: Entry | undefined): Promise<Request | undefined> {
    if (entry?.kind !== 'file') return undefined;
    if (this.last?.entry !== entry) this.last = { entry, file: await findBelow(folder, entry.name) };
    return this.last.file;
  }

  private async derive<T>(
    folder: Request,
    entry: Entry | undefined,
    kind: keyof typeof KINDS,
    derivation: Derivation<T>,
  ): Promise<T | undefined> {
    const file = entry && isA(kind, entry) ? await this.fileOf(folder, entry) : undefined;
    return file && cacheOf(file).get(file, derivation);
  }

  private async sum(
    folder: Request,
    entry: Entry | undefined,
    derivation: Derivation<Bytes>,
  ): Promise<Bytes | undefined> {
    const file = await this.fileOf(folder, entry);
    if (!file) return undefined;
    const cost = cacheOf(file).has(file, derivation.name) ? 0 : (file.file?.size ?? 0);
    if (cost > this.checksumBytesLeft) return undefined;
    this.checksumBytesLeft -= cost;
    return cacheOf(file).get(file, derivation);
  }

  private commentsIn(folder: Request): Promise<ReadonlyMap<Bytes, Bytes> | undefined> {
    const comments = this.comments.get(folder) ?? deriveFromFirst(folder, COMMENTS_NAMES, COMMENTS);
    this.comments.set(folder, comments);
    return comments;
  }

  /** The machine's accounts are nothing that a client could fetch. */
  private account(folder: Request, entry: Entry | undefined, field: 'uid' | 'gid'): Bytes | undefined {
    const id = (entry ?? folder).file?.[field];
    if (id === undefined || !this.isTrusted) return undefined;
    return (field === 'uid' ? userName : groupName)(folder.site.disk, id) ?? String(id);
  }
}
