/** What a comparison comes to. */
import type { Bytes } from '../../text/bytes.ts';
import { type Crawl, MAX_FAILURES } from './crawl.ts';
import type { Visit } from './visit.ts';

export const ExitCode = { same: 0, different: 1, notCompared: 2 } as const;

const counted = (count: number, noun: string): Bytes => `${count} ${noun}${count === 1 ? '' : 's'}`;

const when = (count: number, line: Bytes): Bytes[] => (count > 0 ? [line] : []);

export class Tally {
  private readonly counts = { same: 0, different: 0, skipped: 0, failed: 0 };
  private listings = 0;
  private exposed = 0;
  private lastStatus: number | undefined;

  add({ verdict, isListing }: Visit): void {
    this.counts[verdict.kind]++;
    if (isListing) this.listings++;
    if (verdict.kind === 'same') this.lastStatus = verdict.status;
    if (verdict.kind === 'different' && verdict.difference.exposes) this.exposed++;
  }

  /** That both sides refuse the start, or send the client elsewhere, proves nothing about the site. */
  private get sawNothing(): boolean {
    return this.counts.different === 0 && this.listings === 0 && this.lastStatus !== 200;
  }

  get exitCode(): number {
    if (this.counts.different > 0) return ExitCode.different;
    return this.counts.failed > 0 || this.sawNothing ? ExitCode.notCompared : ExitCode.same;
  }

  progress({ known }: Crawl): Bytes {
    const { same, different, skipped, failed } = this.counts;
    return `${same + different + skipped + failed} of ${counted(known, 'path')} so far, ${different} different`;
  }

  summary({ leftOut }: Crawl): Bytes[] {
    const { same, different, skipped, failed } = this.counts;
    const paths = `${counted(same + different, 'path')} (${counted(this.listings, 'listing')})`;
    const verdict = different > 0 ? `Differences in ${different} of ${paths}.` : `No difference in ${paths}.`;
    return [
      this.sawNothing ? 'No listing or file was compared.' : verdict,
      ...when(this.exposed, `EXPOSED: at ${counted(this.exposed, 'path')}, htindex shows what Apache does not.`),
      ...when(skipped, `Skipped ${counted(skipped, 'path')} that would run a program.`),
      ...when(failed, `Could not compare ${counted(failed, 'path')}.`),
      ...when(leftOut.depth, `Cut short by --depth: ${counted(leftOut.depth, 'folder')} not entered.`),
      ...when(leftOut.limit, `Cut short by --limit: at least ${counted(leftOut.limit, 'path')} not compared.`),
      ...when(
        leftOut.failures,
        `Cut short by ${MAX_FAILURES} failures in a row: ${leftOut.failures} more not compared.`,
      ),
      ...this.advice(),
    ];
  }

  private advice(): Bytes[] {
    if (this.listings > 0 || this.lastStatus === undefined) return [];
    const answer = this.lastStatus === 200 ? 'with a file' : `with status ${this.lastStatus}`;
    const wayOut = this.lastStatus === 401 ? 'put user:password@ in the URL' : 'start at a URL that shows a listing';
    return [`Both sides answer ${answer}, so there is nothing to follow: ${wayOut}.`];
  }
}
