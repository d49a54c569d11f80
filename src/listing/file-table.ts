import type { FileInfo } from '../disk/disk.ts';
import type { Bytes } from '../text/bytes.ts';

const Field = { isFolder: 0, size: 1, modified: 2, changed: 3, device: 4, inode: 5, mode: 6, uid: 7, gid: 8 } as const;
const FIELDS = Object.keys(Field).length;

/**
 * The files and folders of a directory, by row. An object for each would take several times the memory, and the garbage
 * collector would spend longer on a large directory than the disk does.
 */
export class FileTable {
  private readonly names: Bytes[] = [];
  private readonly numbers: Float64Array;

  constructor(capacity: number) {
    this.numbers = new Float64Array(capacity * FIELDS);
  }

  get length(): number {
    return this.names.length;
  }

  add(name: Bytes, file: FileInfo): void {
    const { numbers } = this;
    const at = this.names.length * FIELDS;
    this.names.push(name);
    numbers[at + Field.isFolder] = file.kind === 'directory' ? 1 : 0;
    numbers[at + Field.size] = file.size;
    numbers[at + Field.modified] = file.modified;
    numbers[at + Field.changed] = file.changed;
    numbers[at + Field.device] = file.device;
    numbers[at + Field.inode] = file.inode;
    numbers[at + Field.mode] = file.mode;
    numbers[at + Field.uid] = file.uid;
    numbers[at + Field.gid] = file.gid;
  }

  nameAt(row: number): Bytes {
    return this.names[row] ?? '';
  }

  isFolderAt(row: number): boolean {
    return this.read(row, Field.isFolder) === 1;
  }

  fileAt(row: number): FileInfo {
    return {
      kind: this.isFolderAt(row) ? 'directory' : 'file',
      size: this.read(row, Field.size),
      modified: this.read(row, Field.modified),
      changed: this.read(row, Field.changed),
      device: this.read(row, Field.device),
      inode: this.read(row, Field.inode),
      mode: this.read(row, Field.mode),
      uid: this.read(row, Field.uid),
      gid: this.read(row, Field.gid),
    };
  }

  private read(row: number, field: number): number {
    return this.numbers[row * FIELDS + field] ?? 0;
  }
}
