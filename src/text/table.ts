import { type Bytes, lowerCase } from './bytes.ts';

interface Row {
  readonly key: Bytes;
  readonly name: Bytes;
  readonly value: Bytes;
}

const NO_ROWS: Row[] = [];

/** Is told whenever a table is read. */
export interface Watcher {
  noteRead(): void;
}

/** Headers or environment variables: ordered, blind to the case of names, and able to repeat one. */
export class Table implements Iterable<[name: Bytes, value: Bytes]> {
  private rows = NO_ROWS;
  /** Rows are copied only on a write, so that a table for each of a listing's sub-requests costs nothing. */
  private isShared = true;

  constructor(private readonly watcher?: Watcher) {}

  static from(entries: Iterable<readonly [Bytes, Bytes]>): Table {
    const table = new Table();
    table.rows = Array.from(entries, ([name, value]) => ({ key: lowerCase(name), name, value }));
    return table;
  }

  copy(watcher = this.watcher): Table {
    const table = new Table(watcher);
    table.rows = this.rows;
    this.isShared = true;
    return table;
  }

  /** The first value of `name`. */
  get(name: Bytes): Bytes | undefined {
    this.watcher?.noteRead();
    return this.find(name)?.value;
  }

  getAll(name: Bytes): Bytes[] {
    this.watcher?.noteRead();
    const key = lowerCase(name);
    return this.rows.filter((row) => row.key === key).map((row) => row.value);
  }

  has(name: Bytes): boolean {
    this.watcher?.noteRead();
    return this.find(name) !== undefined;
  }

  /** Adds a row, even if `name` has one. */
  add(name: Bytes, value: Bytes): void {
    if (this.isShared) this.rows = this.rows.slice();
    this.isShared = false;
    this.rows.push({ key: lowerCase(name), name, value });
  }

  addAll(other: Table): void {
    other.watcher?.noteRead();
    if (other.rows.length > 0) this.rows = this.rows.concat(other.rows);
  }

  /** Leaves `name` with this one value, in the place of its first. */
  set(name: Bytes, value: Bytes): void {
    const first = this.find(name);
    if (!first) this.add(name, value);
    else this.rows = this.rows.flatMap((row) => (row === first ? { ...row, value } : row.key === first.key ? [] : row));
  }

  /** Adds to the comma-separated list in the first value of `name`. */
  append(name: Bytes, value: Bytes): void {
    const first = this.find(name);
    if (!first) this.add(name, value);
    else this.rows = this.rows.map((row) => (row === first ? { ...row, value: `${row.value}, ${value}` } : row));
  }

  delete(name: Bytes): void {
    const first = this.find(name);
    if (first) this.rows = this.rows.filter((row) => row.key !== first.key);
  }

  clear(): void {
    this.rows = NO_ROWS;
    this.isShared = true;
  }

  /** Quicker than iterating. */
  forEach(visit: (name: Bytes, value: Bytes) => void): void {
    this.watcher?.noteRead();
    for (const { name, value } of this.rows) visit(name, value);
  }

  [Symbol.iterator](): Iterator<[Bytes, Bytes]> {
    this.watcher?.noteRead();
    return this.rows.map((row): [Bytes, Bytes] => [row.name, row.value]).values();
  }

  private find(name: Bytes): Row | undefined {
    // Names of another length cannot match, so most lookups never fold the case.
    for (const row of this.rows) {
      if (row.key.length === name.length && (row.name === name || row.key === lowerCase(name))) return row;
    }
    return undefined;
  }
}
