/**
 * What the primary read while it checked a configuration. Workers load theirs from that, so all of them serve the same
 * one, whatever has become of its files and certificates since.
 */
import { type Disk, DiskError, type FileInfo, type OpenFile } from '../disk/disk.ts';
import { localDisk, toDiskError } from '../disk/local-disk.ts';
import type { Bytes } from '../text/bytes.ts';

interface CopiedFile {
  readonly info: FileInfo;
  /** As far as it was read. */
  content: Buffer;
}

/** By path. An error is kept as its code, which survives the trip between processes. */
type Answers<T> = Map<Bytes, T | string>;

export interface Snapshot {
  readonly stat: Answers<FileInfo>;
  readonly lstat: Answers<FileInfo>;
  readonly list: Answers<Bytes[]>;
  readonly open: Answers<CopiedFile>;
}

export const emptySnapshot = (): Snapshot => ({ stat: new Map(), lstat: new Map(), list: new Map(), open: new Map() });

function recall<T extends object>(
  answers: Answers<T>,
  path: Bytes,
  ask: (path: Bytes) => T | DiskError,
): T | DiskError {
  const known = answers.get(path);
  if (known !== undefined) return typeof known === 'string' ? new DiskError(known) : known;
  const answer = ask(path);
  answers.set(path, answer instanceof DiskError ? answer.code : answer);
  return answer;
}

function withFile<T>(path: Bytes, use: (file: OpenFile) => T): T | DiskError {
  const file = localDisk.open(path);
  if (file instanceof DiskError) return file;
  try {
    return use(file);
  } catch (error) {
    return toDiskError(error);
  } finally {
    file.close();
  }
}

function openCopy({ open }: Snapshot, path: Bytes): OpenFile | DiskError {
  const copy = recall(open, path, () => withFile(path, ({ info }): CopiedFile => ({ info, content: Buffer.alloc(0) })));
  if (copy instanceof DiskError) return copy;
  const readSync = (position: number, length: number): Buffer => {
    const end = Math.min(position + length, copy.info.size);
    if (end > copy.content.length) {
      const content = withFile(path, (file) => file.readSync(0, end));
      if (content instanceof DiskError) throw Object.assign(new Error(content.reason), { code: content.code });
      copy.content = content;
    }
    return copy.content.subarray(position, end);
  };
  return {
    info: copy.info,
    readSync,
    read: (at, length) => Promise.resolve(readSync(at, length)),
    close: () => undefined,
  };
}

/**
 * Gives `work` a disk that answers from `snapshot`, and adds to it what it lacks. A configuration keeps the disk that
 * it was loaded from, so that disk then turns into the one that `afterwards` makes.
 */
export async function withSnapshot<T>(
  snapshot: Snapshot,
  work: (disk: Disk) => Promise<T>,
  afterwards = (): Disk => localDisk,
): Promise<T> {
  const disk: Disk = {
    ...localDisk,
    stat: (path) => recall(snapshot.stat, path, localDisk.stat),
    lstat: (path) => recall(snapshot.lstat, path, localDisk.lstat),
    list: (path) => recall(snapshot.list, path, () => localDisk.list(path)),
    open: (path) => openCopy(snapshot, path),
  };
  try {
    return await work(disk);
  } finally {
    Object.assign(disk, afterwards());
  }
}
