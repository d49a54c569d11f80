/**
 * Shares the scan of a directory between requests. A request has passed its own access checks before it comes here,
 * and a scan is shared only if no entry's outcome read anything about the client. docs/performance.md has the promise.
 */
import type { Settings } from '../config/settings.ts';
import { type FileInfo, infoOf } from '../disk/disk.ts';
import { isYoungStamp, sameStamp } from '../disk/stamp.ts';
import type { Body } from '../request/body.ts';
import type { Request } from '../request/request.ts';
import type { Status } from '../request/status.ts';
import { BoundedCache } from '../text/bounded-cache.ts';
import { withSlash } from '../text/path.ts';
import type { Listing, View } from './model.ts';
import { scan } from './scan.ts';
import { indexSettings } from './settings.ts';

const CACHE_BYTES = 128 * 1024 * 1024;
const BYTES_PER_SCAN = 4096;
const BYTES_PER_ENTRY = 200;

/** A listing, and the bodies that have been made from it. */
export class Scanned {
  private readonly bodies = new Map<object, Promise<Body>>();

  constructor(
    readonly listing: Listing,
    private readonly onGrowth?: (bytes: number) => void,
  ) {}

  /** `make` runs once for each `form`, and must give a body that is held in memory. */
  body(form: object, make: () => Promise<Body>): Promise<Body> {
    const body =
      this.bodies.get(form) ??
      make().then((made) => {
        this.onGrowth?.(made.length ?? 0);
        return made;
      });
    this.bodies.set(form, body);
    return body;
  }
}

type Cache = BoundedCache<string, SharedScan>;

const createCache = (): Cache => new BoundedCache(CACHE_BYTES);

/** One scan, from its start, so that requests which arrive during it can wait for it. */
class SharedScan {
  /** Undefined if it failed, or holds only for the client that caused it. */
  result: Promise<Scanned | undefined> | undefined;
  private bytes = BYTES_PER_SCAN;
  private isShared = false;

  constructor(
    private readonly cache: Cache,
    private readonly key: string,
    readonly stamp: FileInfo,
    private readonly expires: number,
  ) {}

  get hasExpired(): boolean {
    return performance.now() >= this.expires;
  }

  run(request: Request, view: View): Promise<Scanned | Status> {
    const { exchange } = request;
    const readsBefore = exchange.personalReads;
    this.cache.dropStale((other) => other.hasExpired);
    this.cache.set(this.key, this, (this.bytes += this.key.length));
    const own = scanAlone(request, view, this.grow);
    this.result = own.then(
      (scanned) =>
        typeof scanned === 'number' || exchange.personalReads !== readsBefore ? undefined : this.share(scanned),
      () => undefined,
    );
    return own;
  }

  private share(scanned: Scanned): Scanned {
    this.isShared = true;
    this.grow(scanned.listing.entries.length * BYTES_PER_ENTRY);
    return scanned;
  }

  private readonly grow = (bytes: number): void => {
    if (this.isShared && this.cache.get(this.key) === this) this.cache.set(this.key, this, (this.bytes += bytes));
  };
}

const settingsIds = new WeakMap<Settings, number>();
let lastSettingsId = 0;

/** An edited `.htaccess` on the path gives new settings, and so a new key. */
function keyOf({ settings, filename, uri, documentRoot, context, exchange }: Request, view: View): string {
  if (!settingsIds.has(settings)) settingsIds.set(settings, ++lastSettingsId);
  const { flags, column, descending, pattern, keptArguments } = view;
  const place = [
    settingsIds.get(settings),
    exchange.isSecure,
    filename,
    uri,
    documentRoot,
    context?.prefix,
    context?.root,
  ];
  return [...place, flags, column, descending, pattern, keptArguments].join('\0');
}

async function scanAlone(request: Request, view: View, onGrowth?: (bytes: number) => void): Promise<Scanned | Status> {
  const listing = await scan(request, view);
  return typeof listing === 'number' ? listing : new Scanned(listing, onGrowth);
}

/** The entries of the request's directory that its client may see. */
export async function listDirectory(request: Request, view: View): Promise<Scanned | Status> {
  request.filename = withSlash(request.filename);
  const { cacheSeconds } = request.settings.of(indexSettings);
  if (cacheSeconds === 0) return scanAlone(request, view);

  const stamp = infoOf(request.site.disk, request.filename);
  if (!stamp || isYoungStamp(stamp)) return scanAlone(request, view);
  const key = keyOf(request, view);
  const cache = request.site.config.environment.shared(createCache);
  const known = cache.get(key);
  if (known && !known.hasExpired && sameStamp(known.stamp, stamp))
    return (await known.result) ?? scanAlone(request, view);
  return new SharedScan(cache, key, stamp, performance.now() + cacheSeconds * 1000).run(request, view);
}
