import { type Bytes, fromBuffer } from '../text/bytes.ts';
import { decodeText } from './decode.ts';
import { type Disk, DiskError, type FileInfo, isSameFile } from './disk.ts';
import { toDiskError } from './local-disk.ts';

const MAX_TEXT_BYTES = 64 * 1024 * 1024;

/** The first `length` bytes of a regular file. If a request has `checked` it, no other may have taken its place. */
export function readStart(disk: Disk, path: Bytes, length: number, checked?: FileInfo): Bytes | DiskError {
  const file = disk.open(path);
  if (file instanceof DiskError) return file;
  try {
    if (file.info.kind !== 'file') return new DiskError(file.info.kind === 'directory' ? 'EISDIR' : 'EINVAL');
    if (checked && !isSameFile(checked, file.info)) return new DiskError('ESTALE');
    return fromBuffer(file.readSync(0, Math.min(length, file.info.size)));
  } catch (error) {
    return toDiskError(error);
  } finally {
    file.close();
  }
}

/** A file byte for byte, as content must be. */
export function readWholeFile(
  disk: Disk,
  path: Bytes,
  maxBytes = MAX_TEXT_BYTES,
  checked?: FileInfo,
): Bytes | DiskError {
  // The one device that Apache takes as an empty file.
  if (path === '/dev/null') return '';
  const text = readStart(disk, path, maxBytes + 1, checked);
  return typeof text === 'string' && text.length > maxBytes ? new DiskError('EFBIG') : text;
}

/** Reads a file that an operator wrote, such as a list of types or users, however the editor saved it. */
export function readTextFile(disk: Disk, path: Bytes, maxBytes?: number): Bytes | DiskError {
  const saved = readWholeFile(disk, path, maxBytes);
  return saved instanceof DiskError ? saved : decodeText(saved).text;
}
