import fs from 'node:fs';
import { promisify } from 'node:util';
import { type Bytes, isAscii, toBuffer } from '../text/bytes.ts';
import { type Disk, DiskError, type FileInfo, type OpenFile } from './disk.ts';

const { O_NONBLOCK, O_RDONLY, S_IFDIR, S_IFLNK, S_IFMT, S_IFREG } = fs.constants;
export const MISSING = new DiskError('ENOENT');
const NAMES_PER_BATCH = 1024;
const NO_THROW = { throwIfNoEntry: false } as const;
const read = promisify(fs.read);

/** Node would encode a string as UTF-8. */
export const nativePath = (path: Bytes): string | Buffer => (isAscii(path) ? path : toBuffer(path));

export const toDiskError = (error: unknown): DiskError => new DiskError((error as NodeJS.ErrnoException).code ?? 'EIO');

function attempt<T>(call: () => T): T | DiskError {
  try {
    return call();
  } catch (error) {
    return toDiskError(error);
  }
}

export function kindOf(mode: number): FileInfo['kind'] {
  const type = mode & S_IFMT;
  return type === S_IFREG ? 'file' : type === S_IFDIR ? 'directory' : type === S_IFLNK ? 'link' : 'other';
}

function toInfo(stats: fs.Stats | fs.BigIntStats | undefined): FileInfo | DiskError {
  if (!stats) return MISSING;
  const mode = Number(stats.mode);
  return {
    kind: kindOf(mode),
    size: Number(stats.size),
    modified: 'mtimeNs' in stats ? Number(stats.mtimeNs / 1000n) : Math.floor(stats.mtimeMs * 1000),
    changed: Number(stats.ctimeMs),
    device: Number(stats.dev),
    inode: Number(stats.ino),
    mode,
    uid: Number(stats.uid),
    gid: Number(stats.gid),
  };
}

class LocalFile implements OpenFile {
  private reading = 0;
  private closed = false;

  constructor(
    private readonly descriptor: number,
    readonly info: FileInfo,
  ) {}

  readSync(position: number, length: number): Buffer {
    const buffer = this.bufferFor(length);
    return buffer.subarray(0, fs.readSync(this.descriptor, buffer, 0, length, position));
  }

  async read(position: number, length: number, scratch?: Buffer): Promise<Buffer> {
    const buffer = this.bufferFor(length, scratch);
    this.reading++;
    try {
      return buffer.subarray(0, (await read(this.descriptor, buffer, 0, length, position)).bytesRead);
    } finally {
      if (--this.reading === 0 && this.closed) fs.closeSync(this.descriptor);
    }
  }

  /** Waits for reads under way: a descriptor's number is reused at once, perhaps for someone else's file. */
  close(): void {
    if (!this.closed && this.reading === 0) fs.closeSync(this.descriptor);
    this.closed = true;
  }

  private bufferFor(length: number, scratch?: Buffer): Buffer {
    if (this.closed) throw new Error('the file is closed');
    return scratch ?? Buffer.allocUnsafe(length);
  }
}

function open(path: Bytes): OpenFile | DiskError {
  const descriptor = attempt(() => fs.openSync(nativePath(path), O_RDONLY | O_NONBLOCK));
  if (descriptor instanceof DiskError) return descriptor;
  // An ETag holds the time in microseconds, which only the bigint form gives exactly.
  const info = attempt(() => toInfo(fs.fstatSync(descriptor, { bigint: true })));
  if (!(info instanceof DiskError)) return new LocalFile(descriptor, info);
  fs.closeSync(descriptor);
  return info;
}

/** `readdir` hands over all names at once, which for 100,000 holds up the process for a tenth of a second. */
async function listInBatches(path: string | Buffer): Promise<Bytes[]> {
  const directory = await fs.promises.opendir(path, { encoding: 'latin1', bufferSize: NAMES_PER_BATCH });
  try {
    const names: Bytes[] = [];
    // The first read of a batch fetches all of it.
    for (let entry = await directory.read(); entry;) {
      entry = names.push(entry.name) % NAMES_PER_BATCH === 0 ? await directory.read() : directory.readSync();
    }
    return names;
  } finally {
    directory.closeSync();
  }
}

/** Where the file system gives no kinds, `opendir` looks at each name, and fails on one that is not ASCII. */
const listInBackground = (path: Bytes): Promise<Bytes[] | DiskError> =>
  listInBatches(nativePath(path))
    .catch(() => fs.promises.readdir(nativePath(path), 'latin1'))
    .catch(toDiskError);

export const localDisk: Disk = {
  stat: (path) => attempt(() => toInfo(fs.statSync(nativePath(path), NO_THROW))),
  lstat: (path) => attempt(() => toInfo(fs.lstatSync(nativePath(path), NO_THROW))),
  list: (path) => attempt(() => fs.readdirSync(nativePath(path), 'latin1')),
  listInBackground,
  open,
};
