/** Small copies of images, where sharp is installed. */
import type { OpenFile } from '../../../disk/disk.ts';
import type { Entry } from '../../../listing/model.ts';
import type { Box } from '../../../render/template/data.ts';
import { collect, fileBody } from '../../../request/body.ts';
import type { Request } from '../../../request/request.ts';
import { type Bytes, fromBuffer } from '../../../text/bytes.ts';
import { Turns } from '../../../text/turns.ts';
import { imageLibrary } from '../libraries.ts';
import { StampCache } from '../stamp-cache.ts';

export const THUMBNAIL_TYPE = 'image/webp';

const CACHE_BYTES = 64 * 1024 * 1024;
const MAX_IMAGE_BYTES = 64 * 1024 * 1024;
const MAX_PIXELS = 100_000_000;
const TIME_LIMIT_SECONDS = 10;

const SHRINKABLE_TYPE = /^image\/(jpeg|png|gif|webp|avif)\b/i;
/** sharp goes by content, and would also draw an SVG, with whatever that refers to. */
const SHRINKABLE_START = /^(\xff\xd8\xff|\x89PNG|GIF8|RIFF....WEBP|\0\0..ftypavi)/s;

/** sharp shares Node's four threads with every read of a file. */
const turns = new Turns(2);

const createCache = (): StampCache => new StampCache(CACHE_BYTES);

export const queryFor = ({ width, height }: Box): Bytes => `thumbnail=${width}x${height}`;

export const canShrink = ({ contentType = '', size = 0 }: Pick<Entry, 'contentType' | 'size'>): boolean =>
  SHRINKABLE_TYPE.test(contentType) && size <= MAX_IMAGE_BYTES && imageLibrary() !== undefined;

export const thumbnailQuery = (entry: Entry, box: Box): Bytes | undefined =>
  canShrink(entry) ? queryFor(box) : undefined;

async function shrink(file: OpenFile, box: Box): Promise<Buffer | undefined> {
  const image = await collect(fileBody(file), MAX_IMAGE_BYTES);
  if (!image || !SHRINKABLE_START.test(fromBuffer(image.subarray(0, 12)))) return undefined;
  return imageLibrary()?.(image, { limitInputPixels: MAX_PIXELS, failOn: 'error' })
    .timeout({ seconds: TIME_LIMIT_SECONDS })
    .rotate()
    .resize({ ...box, fit: 'inside', withoutEnlargement: true })
    .webp()
    .toBuffer()
    .catch(() => undefined);
}

/** Undefined if the image cannot be read. */
export function thumbnailOf(request: Request, box: Box): Promise<Buffer | undefined> {
  return request.site.config.environment.shared(createCache).get(request, {
    name: queryFor(box),
    derive: (file) => turns.take(() => shrink(file, box)),
    weigh: (thumbnail) => thumbnail.length,
  });
}
