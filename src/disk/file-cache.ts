import { BoundedCache } from '../text/bounded-cache.ts';
import type { Bytes } from '../text/bytes.ts';
import { type Decoded, decodeText } from './decode.ts';
import { type Disk, DiskError, type FileInfo } from './disk.ts';
import { isYoungStamp, sameStamp } from './stamp.ts';
import { readWholeFile } from './text-file.ts';

/** What a parsed file weighs, roughly, against its text. */
const BYTES_PER_TEXT_BYTE = 20;
const BYTES_PER_ENTRY = 1024;

interface Entry<T> {
  readonly variant: string;
  readonly info: FileInfo;
  readonly saved: Bytes;
  readonly value: T;
  readonly stampIsSettled: boolean;
}

type Parse<T> = (text: Bytes, file: Decoded) => T;

function decodeAndParse<T>(saved: Bytes, parse: Parse<T>): T {
  const file = decodeText(saved);
  return parse(file.text, file);
}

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
  read(disk: Disk, path: Bytes, parse: Parse<T>, variant = ''): T | DiskError {
    const info = disk.stat(path);
    if (info instanceof DiskError) return info;
    // Nearly every file has one variant, which is kept under the bare path: that key need not be joined and hashed.
    const first = this.entries.get(path);
    const key = !first || first.variant === variant ? path : `${path}\0${variant}`;
    const known = key === path ? first : this.entries.get(key);
    if (known?.stampIsSettled && sameStamp(known.info, info)) return known.value;

    const stampIsSettled = !isYoungStamp(info);
    const saved = readWholeFile(disk, path, this.maxFileBytes);
    if (saved instanceof DiskError) return saved;
    const value = known?.saved === saved ? known.value : decodeAndParse(saved, parse);
    this.entries.set(
      key,
      { variant, info, saved, value, stampIsSettled },
      BYTES_PER_ENTRY + saved.length * BYTES_PER_TEXT_BYTE,
    );
    return value;
  }
}
