/** Visits the paths below a start, breadth first and within limits. */
import { type Bytes, splitOnce } from '../../text/bytes.ts';
import { withSlash } from '../../text/path.ts';
import type { Visit } from './visit.ts';

export interface Limits {
  /** How many levels of folders to enter below the start. */
  readonly depth: number;
  /** How many paths to visit. */
  readonly limit: number;
  readonly concurrency: number;
}

/** After so many in a row, the server is taken to be gone. */
export const MAX_FAILURES = 10;

const depthOf = (path: Bytes): number => path.split('/').length;

export class Crawl {
  /** The paths that were seen and not visited, by what prevented it. */
  readonly leftOut = { depth: 0, limit: 0, failures: 0 };
  private readonly paths: Set<Bytes>;
  private readonly deepest: number;

  constructor(
    private readonly start: Bytes,
    private readonly limits: Limits,
  ) {
    this.paths = new Set([start]);
    this.deepest = depthOf(withSlash(splitOnce(start, '?')[0])) + limits.depth;
  }

  /** How many paths are visited or waiting. */
  get known(): number {
    return this.paths.size;
  }

  /** The visits come in the same order on every run, however the answers arrive. */
  async *run(visit: (path: Bytes) => Promise<Visit>): AsyncIterable<Visit> {
    const waiting = [this.start];
    const running: Promise<Visit>[] = [];
    for (let failures = 0; failures < MAX_FAILURES;) {
      running.push(...waiting.splice(0, this.limits.concurrency - running.length).map(visit));
      const done = await running.shift();
      if (!done) return;
      for (const link of done.links) if (this.admit(link)) waiting.push(link);
      failures = done.verdict.kind === 'failed' ? failures + 1 : 0;
      yield done;
    }
    this.leftOut.failures = waiting.length + running.length;
  }

  private admit(path: Bytes): boolean {
    if (this.paths.has(path)) return false;
    if (depthOf(path) > this.deepest) this.leftOut.depth++;
    else if (this.paths.size >= this.limits.limit) this.leftOut.limit++;
    else this.paths.add(path);
    return this.paths.has(path);
  }
}
