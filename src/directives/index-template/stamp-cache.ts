import { DiskError, type FileInfo, isSameFile, type OpenFile } from '../../disk/disk.ts';
import { isYoungStamp, sameStamp } from '../../disk/stamp.ts';
import type { Request } from '../../request/request.ts';
import { BoundedCache } from '../../text/bounded-cache.ts';

const BYTES_PER_ENTRY = 600;

interface Known {
  readonly stamp: FileInfo;
  readonly value: Promise<unknown>;
}

export interface Derivation<T> {
  /** Tells apart what is derived from one file. */
  readonly name: string;
  /** A rejection is logged, and tried again next time. For content that makes no sense, give undefined. */
  readonly derive: (file: OpenFile) => Promise<T | undefined>;
  /** Roughly how much memory the result holds. */
  readonly weigh: (value: T) => number;
}

async function deriveFrom<T>(
  { site, filename }: Request,
  stamp: FileInfo,
  { derive }: Derivation<T>,
): Promise<T | undefined> {
  const file = site.disk.open(filename);
  if (file instanceof DiskError) throw new Error(file.reason);
  try {
    // Between the check of access and now, a link could have been put in its place.
    if (!isSameFile(file.info, stamp)) throw new Error('it was replaced');
    return await derive(file);
  } finally {
    file.close();
  }
}

/** What has been derived from the content of files, for as long as their stamps hold. It decides no access. */
export class StampCache {
  private readonly entries: BoundedCache<string, Known>;

  constructor(maxBytes: number) {
    this.entries = new BoundedCache(maxBytes);
  }

  has({ filename, file }: Request, name: string): boolean {
    const known = this.entries.get(`${name}\0${filename}`);
    return known !== undefined && file !== undefined && sameStamp(known.stamp, file);
  }

  /** `request` is resolved to a file that its client may fetch. Clients that ask at once share the work. */
  get<T>(request: Request, derivation: Derivation<T>): Promise<T | undefined> {
    const { filename, file: stamp } = request;
    if (!stamp) return Promise.resolve(undefined);
    const key = `${derivation.name}\0${filename}`;
    if (this.has(request, derivation.name)) return this.entries.get(key)?.value as Promise<T | undefined>;

    const bytes = BYTES_PER_ENTRY + key.length;
    const value = deriveFrom(request, stamp, derivation).then(
      (derived) => {
        if (derived !== undefined && this.entries.get(key) === known)
          this.entries.set(key, known, bytes + derivation.weigh(derived));
        return derived;
      },
      (error: unknown) => {
        this.entries.delete(key);
        request.log('warn', 'index_template', `no ${derivation.name} of ${filename}: ${(error as Error).message}`);
        return undefined;
      },
    );
    const known: Known = { stamp, value };
    if (!isYoungStamp(stamp)) this.entries.set(key, known, bytes);
    return value;
  }
}
