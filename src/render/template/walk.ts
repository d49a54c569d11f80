/** Goes down into subfolders, as far as the client may and the limits allow. */
import type { Entry } from '../../listing/model.ts';
import type { Bytes } from '../../text/bytes.ts';
import { Branch, type Item, type Totals } from './branch.ts';

export const MAX_DEPTH = 64;
/** Opening a folder takes about as long as listing this many entries. */
const ENTRIES_PER_FOLDER = 4;

export class Walk {
  /** Whether a folder was left closed for lack of allowance. */
  private isCut = false;
  private readonly sums = new Map<Bytes, Totals | undefined>();

  constructor(
    private allowance: number,
    private readonly depth: number,
    /** Is called before each folder is opened, to pause or to throw. */
    private readonly pace: () => Promise<void> | undefined,
  ) {}

  /** Every entry below `branch`, each folder followed by its contents. `isMarked` adds the artificial items. */
  async *items(branch: Branch, isMarked: boolean): AsyncGenerator<Item[]> {
    let run: Item[] = isMarked ? [{ branch, role: 'recurse', index: 0 }] : [];
    for (const [index, entry] of branch.entries.entries()) {
      const inner = entry.kind === 'directory' ? await this.open(branch, entry) : undefined;
      run.push({ branch, role: 'entry', entry, inner, index });
      if (!inner) continue;
      yield run;
      run = [];
      yield* this.items(inner, isMarked);
    }
    if (isMarked) run.push({ branch, role: 'endrecurse', index: branch.entries.length });
    yield run;
  }

  /** `branch` and every folder below it. */
  async *branches(branch: Branch): AsyncGenerator<Branch> {
    yield branch;
    for (const entry of branch.entries) {
      const inner = entry.kind === 'directory' ? await this.open(branch, entry) : undefined;
      if (inner) yield* this.branches(inner);
    }
  }

  /** Of everything below `branch`. Undefined if that is too much to count. */
  async sum(branch: Branch): Promise<Totals | undefined> {
    if (!this.sums.has(branch.path)) this.sums.set(branch.path, await this.addUp(branch));
    return this.sums.get(branch.path);
  }

  /** The same for a subfolder, and undefined too if the client could not list it. */
  async sumInside(branch: Branch, entry: Entry): Promise<Totals | undefined> {
    if (this.sums.has(branch.path + entry.name)) return this.sums.get(branch.path + entry.name);
    const inner = await this.open(branch, entry);
    if (!inner) this.sums.set(branch.path + entry.name, undefined);
    return inner && this.sum(inner);
  }

  private async addUp(branch: Branch): Promise<Totals | undefined> {
    const totals = { ...branch.totals };
    for (const entry of branch.allEntries) {
      const inner = entry.kind === 'directory' ? await this.sumInside(branch, entry) : undefined;
      if (this.isCut) return undefined;
      totals.files += inner?.files ?? 0;
      totals.folders += inner?.folders ?? 0;
      totals.bytes += inner?.bytes ?? 0;
    }
    return totals;
  }

  async open(branch: Branch, entry: Entry): Promise<Branch | undefined> {
    if (branch.level >= this.depth) return undefined;
    this.isCut = this.allowance <= 0;
    if (this.isCut) return undefined;
    await this.pace();
    const directory = await branch.directory.open(entry);
    this.allowance -= ENTRIES_PER_FOLDER + (directory?.listing.entries.length ?? 0);
    return directory && new Branch(directory, { branch, entry });
  }
}
