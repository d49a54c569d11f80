/** Every change that an export makes to the disk. */
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { DiskError, type FileInfo, infoOf } from '../../disk/disk.ts';
import { localDisk, nativePath } from '../../disk/local-disk.ts';
import type { Body } from '../../request/body.ts';
import { type Bytes, toBuffer } from '../../text/bytes.ts';
import { folderOf, withoutSlash } from '../../text/path.ts';
import { ExportError } from '../options.ts';

const { O_APPEND, O_CREAT, O_NOFOLLOW, O_WRONLY } = fs.constants;

/** Half a microsecond more, because the system call rounds down. */
const secondsOf = (microseconds: number): Date | number =>
  microseconds < 0 ? new Date(microseconds / 1000) : (microseconds + 0.5) / 1e6;

function setDate(path: Bytes, { modified }: FileInfo): void {
  try {
    fs.utimesSync(nativePath(path), new Date(), secondsOf(modified));
  } catch {
    // Only the owner may, and nothing but a date depends on it.
  }
}

/** Listings show the dates of folders, so an export into its own source would otherwise never come to rest. */
async function keepingFolderDate<T>(path: Bytes, change: () => Promise<T> | T): Promise<T> {
  const folder = folderOf(withoutSlash(path));
  const before = infoOf(localDisk, folder);
  try {
    return await change();
  } finally {
    if (before) setDate(folder, before);
  }
}

export const makeFolder = (path: Bytes): Promise<void> => keepingFolderDate(path, () => fs.mkdirSync(nativePath(path)));

export const removeFile = (path: Bytes): Promise<void> =>
  keepingFolderDate(path, () => fs.unlinkSync(nativePath(path)));

export async function removeFolderIfEmpty(path: Bytes): Promise<boolean> {
  const names = localDisk.list(path);
  if (names instanceof DiskError || names.length > 0) return false;
  await keepingFolderDate(path, () => fs.rmdirSync(nativePath(path)));
  return true;
}

export function append(path: Bytes, text: Bytes): void {
  const descriptor = fs.openSync(nativePath(path), O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW);
  try {
    fs.writeFileSync(descriptor, toBuffer(text));
  } finally {
    fs.closeSync(descriptor);
  }
}

export interface Replacement {
  /** The file whose date and permissions the new one takes. */
  readonly original?: FileInfo | undefined;
  /** Gets the finished file, and has the last word on whether it takes its place. */
  readonly confirm?: (draft: FileInfo) => boolean;
}

async function writeDraft(path: Bytes, chunks: ReturnType<Body['chunks']>, original?: FileInfo): Promise<FileInfo> {
  const descriptor = fs.openSync(nativePath(path), 'wx', (original?.mode ?? 0o666) & 0o777);
  try {
    for await (const chunk of chunks) fs.writeFileSync(descriptor, chunk);
  } finally {
    fs.closeSync(descriptor);
  }
  if (original) setDate(path, original);
  const info = localDisk.lstat(path);
  if (info instanceof DiskError) throw new ExportError(`${path} has vanished during the export`);
  return info;
}

/** A reader finds the old file or the new one, and never a part. */
export function writeAtomically(
  path: Bytes,
  chunks: ReturnType<Body['chunks']>,
  { original, confirm = () => true }: Replacement = {},
): Promise<void> {
  const draft = `${folderOf(path)}.htindex-${randomBytes(8).toString('hex')}`;
  const discard = (): void => fs.rmSync(nativePath(draft), { force: true });
  return keepingFolderDate(path, async () => {
    process.on('exit', discard);
    try {
      if (confirm(await writeDraft(draft, chunks, original))) fs.renameSync(nativePath(draft), nativePath(path));
    } finally {
      process.off('exit', discard);
      discard();
    }
  });
}
