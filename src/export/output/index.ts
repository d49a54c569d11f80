/** The output folder. It changes only files that an export wrote, and reaches none of them through a link. */
import fs from 'node:fs';
import { type FileInfo, infoOf } from '../../disk/disk.ts';
import { localDisk, nativePath, toDiskError } from '../../disk/local-disk.ts';
import type { Body } from '../../request/body.ts';
import type { Bytes } from '../../text/bytes.ts';
import { folderOf, withoutSlash } from '../../text/path.ts';
import { ExportError, type Observer } from '../options.ts';
import { Holdings } from './holdings.ts';
import { hasStamp, LEDGER_NAME, newHash, stampOf, type Written } from './ledger.ts';
import { removeFile, removeFolderIfEmpty, writeAtomically } from './writer.ts';

async function* hashed(body: Body, hash: ReturnType<typeof newHash>): AsyncIterable<Buffer> {
  for await (const chunk of body.chunks()) {
    hash.update(chunk);
    yield chunk;
  }
}

/** Paths start below `root`. */
export class Output {
  readonly counts = { written: 0, unchanged: 0, removed: 0 };
  readonly holdings: Holdings;
  private readonly wanted = new Set<Bytes>();

  private constructor(
    /** Absolute, and with a slash at its end. */
    readonly root: Bytes,
    private readonly isDryRun: boolean,
    private readonly observer: Observer,
  ) {
    this.holdings = new Holdings(root);
  }

  /** Changes nothing yet. */
  static async open(root: Bytes, isDryRun: boolean, observer: Observer): Promise<Output> {
    if ((infoOf(localDisk, withoutSlash(root))?.kind ?? 'directory') !== 'directory')
      throw new ExportError(`${withoutSlash(root)} is not a folder`);
    const output = new Output(root, isDryRun, observer);
    await output.holdings.load();
    return output;
  }

  /** Makes the folder itself. */
  async create(): Promise<void> {
    if (!this.isDryRun) await this.attempt('', () => fs.mkdirSync(nativePath(this.root), { recursive: true }));
  }

  /** Whether this run has already dealt with `path`. */
  has(path: Bytes): boolean {
    return this.wanted.has(path);
  }

  /** Warns if something is in the way of `path`. */
  isFree(path: Bytes): boolean {
    if (this.holdings.mayWrite(path)) return true;
    this.observer.leftOut(`${this.root}${path} is not written: something that no export wrote is in the way`);
    return false;
  }

  /** Keeps the copy at `path` if it has the size and date of `original`, which then need not be read. */
  keepCopy(path: Bytes, original: FileInfo): boolean {
    const known = this.holdings.own.get(path);
    if (known?.kind !== 'copy' || !hasStamp(original, known)) return false;
    this.settle(path, false);
    return true;
  }

  /** With `original`, it is a copy of that file. False if something is in the way. */
  async write(path: Bytes, body: Body, original?: FileInfo): Promise<boolean> {
    if (!this.isFree(path)) return false;
    const isNew = await this.attempt(path, async () => {
      // What is in memory is compared first, which leaves even the folder untouched.
      if ((this.isDryRun || (body.buffer && !original)) && (await this.holds(path, body))) return false;
      return this.isDryRun || this.replace(path, body, original);
    });
    this.settle(path, isNew);
    return true;
  }

  /** Removes what earlier runs wrote and this one did not. */
  async finish(): Promise<void> {
    const stale = Array.from(this.holdings.own.values()).filter(({ path }) => !this.wanted.has(path));
    // A folder's path is shorter than those of its contents.
    for (const written of stale.sort((a, b) => b.path.length - a.path.length))
      await this.attempt(written.path, () => this.remove(written));
    if (!this.isDryRun) await this.attempt(LEDGER_NAME, () => this.holdings.save());
  }

  private async holds(path: Bytes, body: Body): Promise<boolean> {
    const known = this.holdings.own.get(path);
    if (!known) return false;
    const hash = newHash();
    for await (const chunk of body.chunks()) hash.update(chunk);
    return hash.digest('base64url') === known.digest;
  }

  /** False if the content proves to be the same. */
  private async replace(path: Bytes, body: Body, original: FileInfo | undefined): Promise<boolean> {
    const { holdings } = this;
    const before = holdings.own.get(path);
    const hash = newHash();
    const confirm = (draft: FileInfo): boolean => {
      const digest = hash.digest('base64url');
      // A copy is replaced for its date alone, or its original would have to be read on every run.
      if (digest === before?.digest && (!original || hasStamp(draft, before))) return false;
      if (!holdings.mayWrite(path)) throw new ExportError(`${this.root}${path} has appeared during the export`);
      holdings.record({ kind: original ? 'copy' : 'made', path, digest, ...stampOf(draft) }, draft);
      return true;
    };
    await holdings.prepare(folderOf(path));
    await writeAtomically(this.root + path, hashed(body, hash), { original, confirm });
    return holdings.own.get(path) !== before;
  }

  private settle(path: Bytes, isNew: boolean): void {
    this.wanted.add(path);
    this.counts[isNew ? 'written' : 'unchanged']++;
    if (isNew) this.observer.changed('write', path);
  }

  private async remove(written: Written): Promise<void> {
    const { kind, path } = written;
    if (kind === 'folder') {
      if (!this.isDryRun && (await removeFolderIfEmpty(this.root + path))) this.holdings.own.delete(path);
      return;
    }
    this.holdings.own.delete(path);
    if (!(await this.holdings.inspect(written))) return;
    if (!this.isDryRun) await removeFile(this.root + path);
    this.counts.removed++;
    this.observer.changed('remove', path);
  }

  private async attempt<T>(path: Bytes, change: () => Promise<T> | T): Promise<T> {
    try {
      return await change();
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error;
      throw new ExportError(`cannot write ${this.root}${path}: ${toDiskError(error).reason}`);
    }
  }
}
