import { BoundedCache } from '../text/bounded-cache.ts';
import type { Bytes } from '../text/bytes.ts';
import type { FileInfo, OpenFile } from './disk.ts';
import { isYoungStamp, sameStamp } from './stamp.ts';

const MAX_FILE_BYTES = 64 * 1024;
const CACHE_BYTES = 16 * 1024 * 1024;
const BYTES_PER_FILE = 512;

export const mayBeRemembered = (stamp: FileInfo): boolean => stamp.size <= MAX_FILE_BYTES && !isYoungStamp(stamp);

class RememberedFile implements OpenFile {
  constructor(
    readonly info: FileInfo,
    /** As `stat` gave it, which is less exact than `info`. */
    readonly stamp: FileInfo,
    private readonly content: Buffer,
  ) {}

  readSync(position: number, length: number): Buffer {
    return this.content.subarray(position, position + length);
  }

  read(position: number, length: number): Promise<Buffer> {
    return Promise.resolve(this.readSync(position, length));
  }

  close(): void {
    // Nothing is open.
  }
}

/** The content of small files. It saves four system calls, and is used only while a fresh `stat` shows no change. */
export class SmallFiles {
  private readonly files = new BoundedCache<Bytes, RememberedFile>(CACHE_BYTES);

  find(path: Bytes, stamp: FileInfo): OpenFile | undefined {
    const file = this.files.get(path);
    return file && sameStamp(file.stamp, stamp) ? file : undefined;
  }

  /** `stamp` is from a `stat` of the same file, before it was opened. */
  remember(path: Bytes, stamp: FileInfo, file: OpenFile): OpenFile {
    const { kind, size, changed } = file.info;
    const isUnchanged = size === stamp.size && Math.trunc(stamp.changed) === Math.trunc(changed);
    if (kind !== 'file' || !isUnchanged || !mayBeRemembered(stamp)) return file;
    // A buffer of its own: a slice of Node's pool would keep the whole pool alive.
    const content = Buffer.allocUnsafeSlow(size);
    if (file.readSync(0, size).copy(content) !== size) return file;
    const remembered = new RememberedFile(file.info, stamp, content);
    this.files.set(path, remembered, BYTES_PER_FILE + path.length + size);
    return remembered;
  }
}
