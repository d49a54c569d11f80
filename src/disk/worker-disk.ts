/** The local disk, with short cuts that only a process which does nothing but serve can take. */
import { type Bytes, fromUnicode, toUnicode } from '../text/bytes.ts';
import type { Disk, DiskError, FileInfo, Stat } from './disk.ts';
import { localDisk } from './local-disk.ts';
import { quickStats } from './quick-stat.ts';

/** As for any daemon: it keeps no file system busy, and every user may return to it. */
const HOME = '/';

function enter(folder: Bytes): boolean {
  const path = toUnicode(folder);
  try {
    // Node takes no other names than UTF-8 here.
    if (fromUnicode(path) !== folder) return false;
    process.chdir(path);
    return true;
  } catch {
    return false;
  }
}

/** Node has no `fstatat`. From the working directory, the kernel need not follow the whole path for every name. */
function inFolder(stat: Stat, folder: Bytes, work: (stat: Stat) => void): void {
  if (!enter(folder)) return work((name) => stat(folder + name));
  try {
    work(stat);
  } finally {
    process.chdir(HOME);
  }
}

/** This takes over the working directory, so every path that is still to be used must be absolute. */
export function createWorkerDisk(): Disk {
  process.chdir(HOME);
  const { stat, lstat } = quickStats();
  let known: Map<Bytes, FileInfo | DiskError> | undefined;
  return {
    ...localDisk,
    lstat,
    inFolder: (folder, work) => inFolder(stat, folder, work),
    stat(path) {
      let info = known?.get(path);
      if (info) return info;
      info = stat(path);
      known?.set(path, info);
      return info;
    },
    atOneMoment(work) {
      known = new Map();
      try {
        work();
      } finally {
        known = undefined;
      }
    },
  };
}
