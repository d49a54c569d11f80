/** The state of one rendering: its current item and its output. */
import { type Bytes, toBuffer } from '../../text/bytes.ts';
import { Branch, type Item } from './branch.ts';
import type { LinkKind, PageData } from './data.ts';
import { Meter, RenderingStopped, type Wait } from './meter.ts';
import { MAX_DEPTH, Walk } from './walk.ts';

const PIECE_BYTES = 64 * 1024;

export type Write = (piece: Buffer) => Promise<void> | void;

export class Page {
  readonly root: Branch;
  readonly now: number;
  readonly depth: number;
  /** For recursive sizes and counts, which know no depth. */
  readonly sums: Walk;
  /** For the totals of what a tree shows. */
  readonly treeSums: Walk;

  item: Item;
  /** The place of `item` in its loop, from 0. Artificial items do not count. */
  counter = 0;
  /** Moves on to the loop's next item, if it has one. */
  advance: () => boolean = () => false;

  private text = '';
  private written = 0;
  private readonly remembered = new Map<unknown, unknown>();

  constructor(
    readonly data: PageData,
    private readonly sink: Write,
    readonly meter = new Meter(data.limits),
  ) {
    this.root = new Branch(data.directory, undefined, data.paging?.allEntries);
    this.item = { branch: this.root, role: 'folder', index: 0 };
    this.now = data.now ?? Date.now();
    this.depth = Math.min(data.depth ?? MAX_DEPTH, MAX_DEPTH);
    this.sums = this.startWalk(MAX_DEPTH);
    this.treeSums = this.startWalk(this.depth);
  }

  startWalk(depth = this.depth): Walk {
    return new Walk(this.data.limits.treeEntries, depth, () => this.readClock());
  }

  link(url: Bytes, kind: LinkKind): Bytes {
    return this.data.mapLink ? this.data.mapLink(url, kind) : url;
  }

  /** The result of `compute`, which runs once on this page for each `key`. */
  once<T>(key: unknown, compute: () => T): T {
    if (!this.remembered.has(key)) this.remembered.set(key, compute());
    return this.remembered.get(key) as T;
  }

  write(text: Bytes): Wait {
    this.text += text;
    return this.text.length < PIECE_BYTES ? this.countStep() : this.flush();
  }

  async flush(): Promise<void> {
    const piece = toBuffer(this.text);
    this.text = '';
    await this.send(piece);
  }

  /** Only after `flush`. */
  async send(piece: Buffer): Promise<void> {
    const { outputBytes } = this.data.limits;
    if ((this.written += piece.length) > outputBytes)
      throw new RenderingStopped(`it writes more than ${outputBytes} bytes`);
    if (piece.length > 0) await this.sink(piece);
    await this.readClock();
  }

  countStep(): Wait {
    return this.meter.countStep() ? this.readClock() : undefined;
  }

  /** Stops at a limit, and pauses when others should have a turn. */
  readClock(): Wait {
    if (this.data.isAbandoned()) throw new RenderingStopped('the client has left');
    return this.meter.readClock();
  }
}
