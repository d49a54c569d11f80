/** Tells from a file's metadata whether what was read from it still holds. */
import { type FileInfo, isSameFile } from './disk.ts';

/** FAT's tick, the longest there is. */
const COARSE_TICK_MS = 2000;
/** File systems that keep fractions of a second take them from a clock that ticks every 1 to 16 ms. */
const FINE_TICK_MS = 50;

export const sameStamp = (a: FileInfo, b: FileInfo): boolean =>
  isSameFile(a, b) && a.size === b.size && a.changed === b.changed && a.modified === b.modified;

/**
 * A second write within one tick of the file system's clock leaves the stamp unchanged, so a stamp this young, or
 * one from the future, proves nothing. Ask before reading the file, not after.
 */
export function isYoungStamp({ changed }: Pick<FileInfo, 'changed'>, now = Date.now()): boolean {
  // Older Linux shows FAT's time of creation as the ctime: it has hundredths of a second, and no write moves it.
  const keepsFractions = changed % 10 !== 0;
  return now - changed <= (keepsFractions ? FINE_TICK_MS : COARSE_TICK_MS);
}
