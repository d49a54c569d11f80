/** The local disk, with short cuts that only a process which does nothing but serve can take. */
import { type Bytes, fromUnicode, toUnicode } from '../text/bytes.ts';
import { withSlash } from '../text/path.ts';
import { type Disk, DiskError, type FileInfo, type FillRow, rowFiller, type Stat } from './disk.ts';
import type { FileTable } from './file-table.ts';
import { localDisk } from './local-disk.ts';
import { fillRow, findBinding, isPlain, toStat } from './native-stat.ts';
import { mayBeRemembered } from './small-files.ts';

/** As for any daemon: it keeps no file system busy, and every user may return to it. */
const HOME = '/';

/** A worker that replaces another may find that it has been removed. */
function workingDirectory(): Bytes {
  try {
    return withSlash(fromUnicode(process.cwd()));
  } catch {
    return HOME;
  }
}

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
function tableFiller(stat: Stat, binding: ReturnType<typeof findBinding>): NonNullable<Disk['fillerOf']> {
  return (table: FileTable) => {
    const native = binding && table.names.every(isPlain) ? binding.stat : undefined;
    const fromInside: FillRow = native ? (row) => fillRow(native, table, row) : rowFiller(table, stat, '');
    return (work) => {
      if (!enter(table.folder)) {
        work(rowFiller(table, stat));
        return;
      }
      try {
        work(fromInside);
      } finally {
        process.chdir(HOME);
      }
    };
  };
}

/** A file that each request opens is not: if it were replaced meanwhile, the rest of them would be refused. */
const isSafeToShare = (info: FileInfo | DiskError): boolean =>
  info instanceof DiskError || info.kind !== 'file' || mayBeRemembered(info);

function sharingStats(stat: Stat): Pick<Disk, 'stat' | 'atOneMoment'> {
  let known: Map<Bytes, FileInfo | DiskError> | undefined;
  return {
    stat(path) {
      let info = known?.get(path);
      if (info) return info;
      info = stat(path);
      if (known && isSafeToShare(info)) known.set(path, info);
      return info;
    },
    atOneMoment(work) {
      const outer = known;
      known = outer ?? new Map();
      try {
        work();
      } finally {
        known = outer;
      }
    },
  };
}

/** This takes over the working directory. A relative path, as in `RewriteCond flag -f`, still starts from the old one. */
export function createWorkerDisk(): Disk {
  const start = workingDirectory();
  const fromStart =
    <T>(call: (path: Bytes) => T) =>
    (path: Bytes): T =>
      call(path === '' || path.startsWith('/') ? path : start + path);
  process.chdir(HOME);
  const binding = findBinding();
  const stat = binding ? toStat(binding.stat, localDisk.stat) : localDisk.stat;
  return {
    ...sharingStats(fromStart(stat)),
    lstat: fromStart(binding ? toStat(binding.lstat, localDisk.lstat) : localDisk.lstat),
    list: fromStart((path) => localDisk.list(path)),
    listInBackground: fromStart((path) => localDisk.listInBackground(path)),
    open: fromStart((path) => localDisk.open(path)),
    fillerOf: tableFiller(stat, binding),
  };
}
