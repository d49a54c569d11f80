/**
 * Node 20's `statSync` makes four `Date` objects for each file, which takes a fifth of a listing's time. This calls the
 * function beneath it. That is no public interface, so it is used in Node 20 alone, where it no longer changes.
 */
import type { Bytes } from '../text/bytes.ts';
import type { Stat } from './disk.ts';
import { kindOf, localDisk, MISSING, toDiskError } from './local-disk.ts';

type NativeStat = (path: string, bigint: false, request: undefined, throwIfNoEntry: false) => Float64Array | undefined;

interface WithBindings {
  binding(name: 'fs'): { stat: NativeStat; lstat: NativeStat };
}

/** The places in the array that a `NativeStat` fills. A time is followed by its nanoseconds. */
const Field = { device: 0, mode: 1, uid: 3, gid: 4, inode: 7, size: 8, modified: 12, changed: 14 } as const;

/** Beneath `statSync`, nothing encodes a path or checks it for NUL. */
const isPlain = (path: Bytes): boolean => !/[^\x01-\x7f]/.test(path);

const read = (fields: Float64Array, at: number): number => fields[at] ?? 0;

const readMilliseconds = (fields: Float64Array, at: number): number =>
  read(fields, at) * 1000 + read(fields, at + 1) / 1_000_000;

function wrap(native: NativeStat, fallback: Stat): Stat {
  return (path) => {
    if (!isPlain(path)) return fallback(path);
    try {
      const fields = native(path, false, undefined, false);
      if (!fields) return MISSING;
      return {
        kind: kindOf(read(fields, Field.mode)),
        size: read(fields, Field.size),
        modified: Math.floor(readMilliseconds(fields, Field.modified) * 1000),
        changed: readMilliseconds(fields, Field.changed),
        device: read(fields, Field.device),
        inode: read(fields, Field.inode),
        mode: read(fields, Field.mode),
        uid: read(fields, Field.uid),
        gid: read(fields, Field.gid),
      };
    } catch (error) {
      return toDiskError(error);
    }
  };
}

export function quickStats(): { readonly stat: Stat; readonly lstat: Stat } {
  const { stat, lstat } = localDisk;
  // Node's permission model hides the function.
  if (!process.versions.node.startsWith('20.') || 'permission' in process) return { stat, lstat };
  const native = (process as unknown as WithBindings).binding('fs');
  return { stat: wrap(native.stat, stat), lstat: wrap(native.lstat, lstat) };
}
