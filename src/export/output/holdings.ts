/** What in the output folder is the export's own, and where it may write. Paths start below `root`. */
import { DiskError, type FileInfo, infoOf } from '../../disk/disk.ts';
import { localDisk } from '../../disk/local-disk.ts';
import { type Bytes, toBuffer } from '../../text/bytes.ts';
import { folderOf, withoutSlash } from '../../text/path.ts';
import { identityOf } from './identity.ts';
import * as ledger from './ledger.ts';
import { append, makeFolder, writeAtomically } from './writer.ts';

const parentOf = (path: Bytes): Bytes => folderOf(withoutSlash(path));

export class Holdings {
  readonly own = new Map<Bytes, ledger.Written>();
  private readonly made = new Set<string>();
  private readonly realFolders = new Set<Bytes>(['']);
  private readonly ledgerPath: Bytes;
  private hasLedger = false;

  constructor(private readonly root: Bytes) {
    this.ledgerPath = root + ledger.LEDGER_NAME;
  }

  /** A file that has been edited or replaced since is no longer ours. */
  async load(): Promise<void> {
    for (const written of ledger.parseLedger(ledger.readLedger(this.ledgerPath))) {
      const info = await this.inspect(written);
      if (info) this.claim(written, info);
    }
    this.noticeLedger();
  }

  /** Rewrites the ledger without the lines that no longer hold. */
  async save(): Promise<void> {
    const text = ledger.ledgerText(this.own.values());
    if (text !== ledger.readLedger(this.ledgerPath)) await writeAtomically(this.ledgerPath, [toBuffer(text)]);
  }

  /** Whether an export made this file. A copy does not count: it is as good as its original. */
  readonly hasMade = (info: FileInfo): boolean => this.made.has(identityOf(info));

  /** For when the output has become the source, where the copies may be all that is left of the files. */
  releaseCopies(): void {
    for (const { kind, path } of this.own.values()) if (kind === 'copy') this.own.delete(path);
  }

  /** Whether `path` is free or ours, and the way to it leads through no file and no link. */
  mayWrite(path: Bytes): boolean {
    if (!ledger.staysInside(path) || path === ledger.LEDGER_NAME || !this.isPassable(folderOf(path))) return false;
    const info = localDisk.lstat(this.root + path);
    return info instanceof DiskError ? info.code === 'ENOENT' : this.own.has(path) && info.kind === 'file';
  }

  /** Undefined unless it is still there as it was written. */
  async inspect(written: ledger.Written): Promise<FileInfo | undefined> {
    const path = withoutSlash(this.root + written.path);
    const info = this.isPassable(parentOf(written.path)) ? localDisk.lstat(path) : undefined;
    return info && !(info instanceof DiskError) && (await ledger.isIntact(written, path, info)) ? info : undefined;
  }

  /** Makes what a file in `folder` needs: the ledger, and the folders that lead there. */
  async prepare(folder: Bytes): Promise<void> {
    if (!this.hasLedger) {
      await writeAtomically(this.ledgerPath, [toBuffer(ledger.LEDGER_HEADING)]);
      this.noticeLedger();
    }
    if (this.realFolders.has(folder)) return;
    await this.prepare(parentOf(folder));
    await makeFolder(this.root + folder);
    this.realFolders.add(folder);
    this.record(ledger.writtenFolder(folder));
  }

  /** Comes before the file takes its place, so that a run that is cut short leaves nothing unknown to the next. */
  record(written: ledger.Written, info?: FileInfo): void {
    append(this.ledgerPath, ledger.lineOf(written));
    this.claim(written, info);
  }

  private claim(written: ledger.Written, info: FileInfo | undefined): void {
    this.own.set(written.path, written);
    if (info && written.kind === 'made') this.made.add(identityOf(info));
  }

  private noticeLedger(): void {
    const info = infoOf(localDisk, this.ledgerPath);
    if (info) this.made.add(identityOf(info));
    this.hasLedger = info !== undefined;
  }

  /** Whether each part of `folder` is a real folder, or is yet to be made. */
  private isPassable(folder: Bytes): boolean {
    if (this.realFolders.has(folder)) return true;
    if (!this.isPassable(parentOf(folder))) return false;
    const info = localDisk.lstat(withoutSlash(this.root + folder));
    if (info instanceof DiskError) return info.code === 'ENOENT';
    if (info.kind === 'directory') this.realFolders.add(folder);
    return info.kind === 'directory';
  }
}
