import readExif from 'exif-reader';
import { imageSize } from 'image-size';
import type { Picture } from '../../../../render/template/data.ts';
import { upperCase } from '../../../../text/bytes.ts';

const TYPE_NAMES: Readonly<Record<string, string>> = { jpg: 'JPEG', webp: 'WebP' };
/** By PNG's colour type. */
const CHANNELS: Readonly<Record<number, number>> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const MAX_EXIF_BYTES = 64 * 1024;

/** C0 to CF, but for the three that are tables. */
const startsFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);

function jpegDepth(image: Buffer): number | undefined {
  for (let at = 2; at + 10 <= image.length; at += 2 + image.readUInt16BE(at + 2))
    if (startsFrame(image.readUInt8(at + 1))) return image.readUInt8(at + 4) * image.readUInt8(at + 9);
  return undefined;
}

/** Bits per pixel, which image-size does not tell. */
const DEPTHS: Readonly<Record<string, (image: Buffer) => number | undefined>> = {
  gif: (image) => ((image[10] ?? 0) & 7) + 1,
  png: (image) => (image[24] ?? 0) * (CHANNELS[image[25] ?? 0] ?? 1),
  bmp: (image) => image[28],
  jpg: jpegDepth,
};

/** EXIF has the camera's wall clock and no zone, which exif-reader takes for UTC. */
function asLocalTime(clock: unknown): number | undefined {
  return clock instanceof Date ? new Date(clock.toISOString().slice(0, -1)).getTime() : undefined;
}

function timesOf(image: Buffer): Pick<Picture, 'changed' | 'taken'> {
  const start = image.indexOf('Exif\0\0');
  try {
    const exif = start === -1 ? undefined : readExif(image.subarray(start, start + MAX_EXIF_BYTES));
    return { changed: asLocalTime(exif?.Image?.DateTime), taken: asLocalTime(exif?.Photo?.DateTimeOriginal) };
  } catch {
    return { changed: undefined, taken: undefined };
  }
}

/** Throws if it is no image. */
export function readPicture(image: Buffer): Picture {
  const { type = '', width, height } = imageSize(image);
  return {
    type: TYPE_NAMES[type] ?? upperCase(type),
    width,
    height,
    bitsPerPixel: DEPTHS[type]?.(image),
    ...timesOf(image),
  };
}
