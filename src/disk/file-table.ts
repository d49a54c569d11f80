import type { Bytes } from '../text/bytes.ts';
import type { FileInfo } from './disk.ts';

/** Where each number stands in a row. */
export const Cell = {
  kind: 0,
  size: 1,
  modified: 2,
  changed: 3,
  device: 4,
  inode: 5,
  mode: 6,
  uid: 7,
  gid: 8,
} as const;
export const CELLS_PER_ROW = Object.keys(Cell).length;

/** A row is `absent` until a file or a folder is found under its name. */
export const RowKind = { absent: 0, file: 1, directory: 2 } as const;

/**
 * What `stat` says of names in one folder, a row for each. An object for each would take several times the memory, and
 * the garbage collector would spend longer on a large directory than the disk does.
 */
export class FileTable {
  readonly cells: Float64Array;

  /** `folder` ends in a slash. */
  constructor(
    readonly folder: Bytes,
    readonly names: readonly Bytes[],
  ) {
    this.cells = new Float64Array(names.length * CELLS_PER_ROW);
  }

  set(row: number, file: FileInfo): void {
    if (file.kind !== 'file' && file.kind !== 'directory') return;
    const { cells } = this;
    const at = row * CELLS_PER_ROW;
    cells[at + Cell.kind] = RowKind[file.kind];
    cells[at + Cell.size] = file.size;
    cells[at + Cell.modified] = file.modified;
    cells[at + Cell.changed] = file.changed;
    cells[at + Cell.device] = file.device;
    cells[at + Cell.inode] = file.inode;
    cells[at + Cell.mode] = file.mode;
    cells[at + Cell.uid] = file.uid;
    cells[at + Cell.gid] = file.gid;
  }

  nameAt(row: number): Bytes {
    return this.names[row] ?? '';
  }

  read(row: number, cell: number): number {
    return this.cells[row * CELLS_PER_ROW + cell] ?? 0;
  }

  /** For a row that is not absent. */
  fileAt(row: number): FileInfo {
    return {
      kind: this.read(row, Cell.kind) === RowKind.directory ? 'directory' : 'file',
      size: this.read(row, Cell.size),
      modified: this.read(row, Cell.modified),
      changed: this.read(row, Cell.changed),
      device: this.read(row, Cell.device),
      inode: this.read(row, Cell.inode),
      mode: this.read(row, Cell.mode),
      uid: this.read(row, Cell.uid),
      gid: this.read(row, Cell.gid),
    };
  }
}
