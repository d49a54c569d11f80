/** Lists that make an entry only when it is asked for. */
import type { FileInfo } from '../disk/disk.ts';
import { Cell, type FileTable, RowKind } from '../disk/file-table.ts';
import type { Bytes } from '../text/bytes.ts';
import { UNLISTED, type Verdict } from './judge.ts';
import type { Entries, Entry } from './model.ts';

/** By user number. */
type Owners = ReadonlyMap<number, Bytes>;

/** Most forms of a listing read a few of the fields, so each is looked up when it is read. */
class RowEntry implements Entry {
  readonly kind: 'file' | 'directory';
  readonly name: Bytes;

  constructor(
    private readonly files: FileTable,
    private readonly row: number,
    private readonly verdict: Verdict,
    private readonly owners: Owners | undefined,
  ) {
    const isFolder = files.read(row, Cell.kind) === RowKind.directory;
    this.kind = isFolder ? 'directory' : 'file';
    this.name = isFolder ? `${files.nameAt(row)}/` : files.nameAt(row);
  }

  get size(): number | undefined {
    return this.kind === 'file' ? (this.verdict.standIn?.size ?? this.files.read(this.row, Cell.size)) : undefined;
  }

  get modified(): number {
    return this.verdict.standIn?.modified ?? this.files.read(this.row, Cell.modified);
  }

  get file(): FileInfo {
    return this.files.fileAt(this.row);
  }

  get owner(): Bytes | undefined {
    return this.owners?.get(this.files.read(this.row, Cell.uid));
  }

  get contentType(): Bytes | undefined {
    return this.verdict.contentType;
  }

  get icon(): Bytes | undefined {
    return this.verdict.icon;
  }

  get alt(): Bytes | undefined {
    return this.verdict.alt;
  }

  get description(): Bytes | undefined {
    return this.verdict.description;
  }
}

/** The rows of a table that a client may see. */
export class JudgedFiles implements Entries {
  length = 0;
  /** Made in full size: an array that grows leaves twice its size in garbage. */
  private readonly rows: Uint32Array;
  private readonly verdicts: Verdict[];

  constructor(
    private readonly files: FileTable,
    private readonly owners?: Owners,
  ) {
    this.rows = new Uint32Array(files.names.length);
    this.verdicts = new Array<Verdict>(files.names.length);
  }

  add(row: number, verdict: Verdict): void {
    if (verdict === UNLISTED) return;
    this.rows[this.length] = row;
    this.verdicts[this.length++] = verdict;
  }

  at(index: number): Entry | undefined {
    const row = this.rows[index];
    const verdict = this.verdicts[index];
    return row === undefined || !verdict ? undefined : new RowEntry(this.files, row, verdict, this.owners);
  }
}

/** The `parent`, if there is one, and then `others` in an order. */
export class OrderedEntries implements Entries {
  readonly length: number;

  constructor(
    private readonly parent: Entry | undefined,
    private readonly others: Entries,
    private readonly order: Uint32Array,
  ) {
    this.length = order.length + (parent ? 1 : 0);
  }

  at(index: number): Entry | undefined {
    if (this.parent && index === 0) return this.parent;
    const place = this.order[this.parent ? index - 1 : index];
    return place === undefined ? undefined : this.others.at(place);
  }
}
