/**
 * Rules match names byte for byte, while some file systems take `SECRET` or `secret.` for `secret`. There a file is
 * found only by the name that its folder lists, which is all that other file systems ever do.
 */
import { type Disk, DiskError } from '../../disk/disk.ts';
import { StartError } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { documentRootOf } from '../../request/self.ts';
import type { Status } from '../../request/status.ts';
import { BoundedCache } from '../../text/bounded-cache.ts';
import { type Bytes, isAscii, lowerCase, upperCase } from '../../text/bytes.ts';
import { folderOf, nameOf, withoutSlash, withSlash } from '../../text/path.ts';

/** Windows has drives, streams and device names as well, and none of that is handled. */
const SUPPORTED_SYSTEMS = /^(linux|android|darwin|\w+bsd)$/;
/** Its file systems ignore how an accent is composed even where they mind case. */
const COMPOSES_ACCENTS = process.platform === 'darwin';
const HAS_ONE_SPELLING = /^[\d_-]+(\.[\d_-]+)?$/;

/** Something else may be mounted on a folder, so what is known of it does not last. */
const TRUST_MS = 60_000;
const CACHE_BYTES = 2 * 1024 * 1024;
const ENTRY_BYTES = 200;

/** What the key of a folder's names starts with, among an exchange's results. */
export const SURVEY_KEY = 'names in ';

/** Folders that tell spellings apart and are rightly spelled themselves, each with the time when that was seen. */
const createExactFolders = (): BoundedCache<Bytes, number> => new BoundedCache(CACHE_BYTES);

export function requireSupportedSystem(platform: string = process.platform): void {
  if (!SUPPORTED_SYSTEMS.test(platform))
    throw new StartError(`serving is not supported on ${platform}: it needs Linux, macOS or a BSD`);
}

const otherCase = (name: Bytes): Bytes => (lowerCase(name) === name ? upperCase(name) : lowerCase(name));

/** Whether `folder` holds `name` and does not answer to it in another case. */
function mindsCase(disk: Disk, folder: Bytes, name: Bytes): boolean {
  if (otherCase(name) === name) return false;
  const other = disk.lstat(folder + otherCase(name));
  return other instanceof DiskError && other.code === 'ENOENT' && !(disk.lstat(folder + name) instanceof DiskError);
}

interface Survey {
  readonly names: ReadonlySet<Bytes>;
  readonly isExact: boolean;
}

function survey(disk: Disk, folder: Bytes): Survey | DiskError {
  const names = disk.list(folder);
  if (names instanceof DiskError) return names;
  const sample = names.find((name) => otherCase(name) !== name);
  return { names: new Set(names), isExact: sample !== undefined && mindsCase(disk, folder, sample) };
}

/** `exact`: the name is right, and so is any other that is found in this folder. */
function judge({ site: { disk }, exchange }: Request, folder: Bytes, name: Bytes): 'exact' | 'right' | 'wrong' {
  const key = SURVEY_KEY + folder;
  if (HAS_ONE_SPELLING.test(name)) return 'right';
  if (!exchange.knows(key) && variesOnlyInCase(name) && mindsCase(disk, folder, name)) return 'exact';
  const found = exchange.once(key, () => survey(disk, folder));
  // A folder that may only be passed through cannot be asked about a name without letters.
  if (found instanceof DiskError)
    return found.code === 'EACCES' && otherCase(name) === name && variesOnlyInCase(name) ? 'right' : 'wrong';
  return !found.names.has(name) ? 'wrong' : found.isExact ? 'exact' : 'right';
}

/** Whether case is the only thing in which another spelling of `name` could differ. */
const variesOnlyInCase = (name: Bytes): boolean => !COMPOSES_ACCENTS || isAscii(name);

function isTrueName(request: Request, path: Bytes): boolean {
  const { site, exchange, context } = request;
  const folder = folderOf(path);
  const exactFolders = site.config.environment.shared(createExactFolders);
  if (exchange.time < (exactFolders.get(folder) ?? 0) + TRUST_MS && variesOnlyInCase(path)) return true;
  // The configuration spells the root, and no client does.
  const root = site.config.environment.resolvePath(context?.root ?? documentRootOf(request));
  if (withSlash(root).startsWith(withSlash(path))) return true;
  if (!isTrueName(request, withoutSlash(folder))) return false;
  const verdict = judge(request, folder, nameOf(path));
  if (verdict === 'exact') exactFolders.set(folder, exchange.time, ENTRY_BYTES + folder.length);
  return verdict !== 'wrong';
}

export function requireTrueName(request: Request): Status | undefined {
  if (!request.kind || request.isEntry) return undefined;
  if (request.exchange.unrecorded(() => isTrueName(request, withoutSlash(request.filename)))) return undefined;
  return request.fail(404, 'core', `${request.filename} is not spelled as it is on the disk`);
}
