import { type Disk, DiskError } from './disk.ts';

const missing = (): DiskError => new DiskError('ENOENT');

/** A disk with nothing on it, for asking what a configuration does whatever the files are. */
export const emptyDisk: Disk = {
  stat: missing,
  lstat: missing,
  list: missing,
  listInBackground: () => Promise.resolve(missing()),
  open: missing,
};
