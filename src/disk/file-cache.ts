import { BoundedCache } from '../text/bounded-cache.ts';
import type { Bytes } from '../text/bytes.ts';
import { type Disk, DiskError, type FileInfo, isSameFile } from './disk.ts';
import { readTextFile } from './text-file.ts';

/** A second write within one tick of the file system's clock leaves the stamp unchanged. FAT's tick is the longest. */
const CLOCK_TICK_MS = 2000;
/** What a parsed file weighs, roughly, against its text. */
const BYTES_PER_TEXT_BYTE = 20;
const BYTES_PER_ENTRY = 1024;

interface Entry<T> {
  readonly info: FileInfo;
  readonly text: Bytes;
  readonly value: T;
  readonly stampIsSettled: boolean;
}

const sameStamp = (a: FileInfo, b: FileInfo): boolean =>
  isSameFile(a, b) && a.size === b.size && a.changed === b.changed && a.modified === b.modified;

/** Parsed text files, checked against the disk on every use, so that an edit shows in the very next request. */
export class FileCache<T> {
  private readonly entries: BoundedCache<Bytes, Entry<T>>;

  constructor(
    maxBytes: number,
    private readonly maxFileBytes?: number,
  ) {
    this.entries = new BoundedCache(maxBytes);
  }

  /** `variant` tells apart the results for one file when `parse` depends on more than its text. */
  read(disk: Disk, path: Bytes, parse: (text: Bytes) => T, variant = ''): T | DiskError {
    const info = disk.stat(path);
    if (info instanceof DiskError) return info;
    const key = `${path}\0${variant}`;
    const known = this.entries.get(key);
    if (known?.stampIsSettled && sameStamp(known.info, info)) return known.value;

    const stampIsSettled = Date.now() - info.changed > CLOCK_TICK_MS;
    const text = readTextFile(disk, path, this.maxFileBytes);
    if (text instanceof DiskError) return text;
    const value = known?.text === text ? known.value : parse(text);
    this.entries.set(key, { info, text, value, stampIsSettled }, BYTES_PER_ENTRY + text.length * BYTES_PER_TEXT_BYTE);
    return value;
  }
}
