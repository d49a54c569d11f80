import { type Disk, DiskError, type FileInfo } from '../../disk/disk.ts';

const MISSING = new DiskError('ENOENT');

/** The same for every path that leads to one file. */
export const identityOf = ({ device, inode }: FileInfo): string => `${device}:${inode}`;

/** `disk` as if some files were not on it. A listing leaves out a name that it cannot `stat`. */
export function without(disk: Disk, isHidden: (info: FileInfo) => boolean): Disk {
  const shown = (info: FileInfo | DiskError): FileInfo | DiskError =>
    info instanceof DiskError || !isHidden(info) ? info : MISSING;
  return { ...disk, stat: (path) => shown(disk.stat(path)), lstat: (path) => shown(disk.lstat(path)) };
}
