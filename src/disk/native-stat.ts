/**
 * Node 20's `statSync` makes four `Date` objects for each file, which takes a fifth of a listing's time. This calls the
 * function beneath it.
 */
import type { Bytes } from '../text/bytes.ts';
import { node20Binding } from '../text/node20.ts';
import type { FileInfo, Stat } from './disk.ts';
import { Cell, CELLS_PER_ROW, type FileTable, RowKind } from './file-table.ts';
import { kindOf, MISSING, toDiskError } from './local-disk.ts';

type NativeStat = (path: string, bigint: false, request: undefined, throwIfNoEntry: false) => Float64Array | undefined;

interface Binding {
  readonly stat: NativeStat;
  readonly lstat: NativeStat;
}

export const findBinding = (): Binding | undefined => node20Binding('fs') as Binding | undefined;

/** Beneath `statSync`, nothing encodes a path or checks it for NUL. */
export const isPlain = (path: Bytes): boolean => !/[^\x01-\x7f]/.test(path);

/** The places in the array that a `NativeStat` fills. A time is followed by its nanoseconds. */
const Field = { device: 0, mode: 1, uid: 3, gid: 4, inode: 7, size: 8, modified: 12, changed: 14 } as const;

const milliseconds = (fields: Float64Array, at: number): number =>
  (fields[at] ?? 0) * 1000 + (fields[at + 1] ?? 0) / 1_000_000;

const toInfo = (fields: Float64Array): FileInfo => ({
  kind: kindOf(fields[Field.mode] ?? 0),
  size: fields[Field.size] ?? 0,
  modified: Math.floor(milliseconds(fields, Field.modified) * 1000),
  changed: milliseconds(fields, Field.changed),
  device: fields[Field.device] ?? 0,
  inode: fields[Field.inode] ?? 0,
  mode: fields[Field.mode] ?? 0,
  uid: fields[Field.uid] ?? 0,
  gid: fields[Field.gid] ?? 0,
});

export function toStat(native: NativeStat, forOtherPaths: Stat): Stat {
  return (path) => {
    if (!isPlain(path)) return forOtherPaths(path);
    try {
      const fields = native(path, false, undefined, false);
      return fields ? toInfo(fields) : MISSING;
    } catch (error) {
      return toDiskError(error);
    }
  };
}

/** Like `table.set` after a `stat` of a plain name in the working directory, with no object in between. */
export function fillRow(native: NativeStat, table: FileTable, row: number): void {
  let fields;
  try {
    fields = native(table.nameAt(row), false, undefined, false);
  } catch {
    return;
  }
  const kind = fields && kindOf(fields[Field.mode] ?? 0);
  if (!fields || (kind !== 'file' && kind !== 'directory')) return;
  const { cells } = table;
  const at = row * CELLS_PER_ROW;
  cells[at + Cell.kind] = kind === 'file' ? RowKind.file : RowKind.directory;
  cells[at + Cell.size] = fields[Field.size] ?? 0;
  cells[at + Cell.modified] = Math.floor(milliseconds(fields, Field.modified) * 1000);
  cells[at + Cell.changed] = milliseconds(fields, Field.changed);
  cells[at + Cell.device] = fields[Field.device] ?? 0;
  cells[at + Cell.inode] = fields[Field.inode] ?? 0;
  cells[at + Cell.mode] = fields[Field.mode] ?? 0;
  cells[at + Cell.uid] = fields[Field.uid] ?? 0;
  cells[at + Cell.gid] = fields[Field.gid] ?? 0;
}
