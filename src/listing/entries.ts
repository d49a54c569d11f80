/** Lists that make an entry only when it is asked for. */
import type { FileTable } from '../disk/file-table.ts';
import type { Bytes } from '../text/bytes.ts';
import { UNLISTED, type Verdict } from './judge.ts';
import type { Entries, Entry } from './model.ts';

/** The rows of a table that a client may see. */
export class JudgedFiles implements Entries {
  private readonly rows: number[] = [];
  private readonly verdicts: Verdict[] = [];

  /** `owners` are by user number. */
  constructor(
    private readonly files: FileTable,
    private readonly owners?: ReadonlyMap<number, Bytes>,
  ) {}

  get length(): number {
    return this.rows.length;
  }

  add(row: number, verdict: Verdict): void {
    if (verdict === UNLISTED) return;
    this.rows.push(row);
    this.verdicts.push(verdict);
  }

  at(index: number): Entry | undefined {
    const row = this.rows[index];
    const verdict = this.verdicts[index];
    if (row === undefined || !verdict) return undefined;
    const name = this.files.nameAt(row);
    const file = this.files.fileAt(row);
    const isFolder = file.kind === 'directory';
    const { size, modified } = verdict.standIn ?? file;
    return {
      kind: isFolder ? 'directory' : 'file',
      name: isFolder ? `${name}/` : name,
      size: isFolder ? undefined : size,
      modified,
      file,
      contentType: verdict.contentType,
      owner: this.owners?.get(file.uid),
      icon: verdict.icon,
      alt: verdict.alt,
      description: verdict.description,
    };
  }
}

/** The `parent`, if there is one, and then `others` in an order. */
export class OrderedEntries implements Entries {
  readonly length: number;

  constructor(
    private readonly parent: Entry | undefined,
    private readonly others: Entries,
    private readonly order: readonly number[],
  ) {
    this.length = order.length + (parent ? 1 : 0);
  }

  at(index: number): Entry | undefined {
    if (this.parent && index === 0) return this.parent;
    const place = this.order[this.parent ? index - 1 : index];
    return place === undefined ? undefined : this.others.at(place);
  }
}
