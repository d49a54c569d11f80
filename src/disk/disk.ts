import type { Bytes } from '../text/bytes.ts';
import type { FileTable } from './file-table.ts';

export interface FileInfo {
  readonly kind: 'file' | 'directory' | 'link' | 'other';
  readonly size: number;
  /** Microseconds since 1970. Exact for an open file; from `stat` it may be one off. */
  readonly modified: number;
  /** When the inode last changed, in milliseconds since 1970. */
  readonly changed: number;
  readonly device: number;
  readonly inode: number;
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
}

/** Returned, not thrown: a missing file is an everyday answer, and an exception costs more than the system call. */
export class DiskError {
  constructor(readonly code: string) {}

  get isMissing(): boolean {
    return this.code === 'ENOENT' || this.code === 'ENOTDIR';
  }

  get reason(): string {
    return REASONS[this.code] ?? this.code;
  }
}

const REASONS: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EFBIG: 'the file is too large',
  EINVAL: 'not a regular file',
  EISDIR: 'it is a directory',
  ELOOP: 'too many symbolic links',
  EMFILE: 'too many open files',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no such file or directory',
  ENOTDIR: 'not a directory',
  ESTALE: 'it was replaced while it was in use',
};

export interface OpenFile {
  readonly info: FileInfo;
  /** Up to `length` bytes; fewer at the end of the file. */
  readSync(position: number, length: number): Buffer;
  /** The result may be a part of `scratch`. */
  read(position: number, length: number, scratch?: Buffer): Promise<Buffer>;
  close(): void;
}

export type Stat = (path: Bytes) => FileInfo | DiskError;

export type FillRow = (row: number) => void;

/** Lends `work` the means to fill a table's rows. Meanwhile it must not use the disk in any other way. */
export type Filler = (work: (fillRow: FillRow) => void) => void;

/** The only way to the file system for configuration and requests. */
export interface Disk {
  stat: Stat;
  lstat: Stat;
  /** The names in a directory, in no particular order, without `.` and `..`. */
  list(path: Bytes): Bytes[] | DiskError;
  /** The same for a directory so large that reading it would hold up other clients. */
  listInBackground(path: Bytes): Promise<Bytes[] | DiskError>;
  /** Never blocks, even on a FIFO: check `info.kind`. */
  open(path: Bytes): OpenFile | DiskError;
  /** A quicker way than one `stat` after the other. */
  fillerOf?(table: FileTable): Filler;
  /** While `work` runs, a repeated `stat` may get the answer of the first. */
  atOneMoment?(work: () => void): void;
}

export function atOneMoment(disk: Disk, work: () => void): void {
  if (disk.atOneMoment) disk.atOneMoment(work);
  else work();
}

export function rowFiller(table: FileTable, stat: Stat, prefix = table.folder): FillRow {
  return (row) => {
    const file = stat(prefix + table.nameAt(row));
    if (!(file instanceof DiskError)) table.set(row, file);
  };
}

export const fillerOf = (disk: Disk, table: FileTable): Filler =>
  disk.fillerOf?.(table) ?? ((work) => work(rowFiller(table, disk.stat)));

/** What is at `path`, following links; undefined if that cannot be learned. */
export function infoOf(disk: Disk, path: Bytes): FileInfo | undefined {
  const info = disk.stat(path);
  return info instanceof DiskError ? undefined : info;
}

export const isSameFile = (a: FileInfo, b: FileInfo): boolean => a.inode === b.inode && a.device === b.device;
