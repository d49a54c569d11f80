/** The machine's users and groups. Node cannot look them up, so only the local files are read. */
import type { Bytes } from '../text/bytes.ts';
import { type Disk, DiskError } from './disk.ts';
import { FileCache } from './file-cache.ts';

interface Accounts {
  readonly names: ReadonlyMap<number, Bytes>;
  readonly homes: ReadonlyMap<Bytes, Bytes | undefined>;
}

const cache = new FileCache<Accounts>(256 * 1024 * 1024);

/** Of several lines with one name or number, the first counts. */
function parseAccounts(text: Bytes): Accounts {
  const rows = Array.from(text.matchAll(/^[^:\n]+:[^:\n]*:\d+:.*/gm), ([line]) => line.split(':')).reverse();
  return {
    names: new Map(rows.map(([name = '', , id]) => [Number(id), name])),
    homes: new Map(rows.map(([name = '', , , , , home]) => [name, home])),
  };
}

function read(disk: Disk, path: Bytes): Accounts | undefined {
  const accounts = cache.read(disk, path, parseAccounts);
  return accounts instanceof DiskError ? undefined : accounts;
}

export const userName = (disk: Disk, uid: number): Bytes | undefined => read(disk, '/etc/passwd')?.names.get(uid);

export const groupName = (disk: Disk, gid: number): Bytes | undefined => read(disk, '/etc/group')?.names.get(gid);

export const homeOf = (disk: Disk, user: Bytes): Bytes | undefined => read(disk, '/etc/passwd')?.homes.get(user);
