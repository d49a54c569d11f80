/** The names of files' owners. Node has no lookup by number, so only the local list of users is read. */
import { DiskError, type FileInfo } from '../disk/disk.ts';
import { FileCache } from '../disk/file-cache.ts';
import type { Request } from '../request/request.ts';
import type { Bytes } from '../text/bytes.ts';

type Names = ReadonlyMap<number, Bytes>;

const users = new FileCache<Names>(64 * 1024 * 1024);

/** Of several names for one number, the first counts. */
function parseUsers(text: Bytes): Names {
  const accounts = [...text.matchAll(/^([^:\n]+):[^:\n]*:(\d+):/gm)];
  return new Map(accounts.reverse().map(([, name = '', id]) => [Number(id), name]));
}

/** An owner without a name is shown by number. */
export function ownerOf({ exchange, site }: Request, { uid }: FileInfo): Bytes {
  const names = exchange.once('owner names', () => users.read(site.disk, '/etc/passwd', parseUsers));
  return (names instanceof DiskError ? undefined : names.get(uid)) ?? String(uid);
}
