/** The lines in which two pages differ. Each row of a listing is unique, so a lookup does the work of a true diff. */
import type { Bytes } from '../../text/bytes.ts';

/** Lines that only Apache has, and those that we have in their place. */
export interface Change {
  readonly theirs: readonly Bytes[];
  readonly ours: readonly Bytes[];
}

export interface PageChange extends Change {
  readonly cause: 'content' | 'order' | 'times';
}

/** In the signature, each server gives its own name. */
const PRODUCT = /<address>[^<\n]{1,300}? Server at /g;
const TIME = /\b(\d{4}-\d\d-\d\d|\d\d-[A-Z][a-z]{2}-\d{4}) \d\d:\d\d\b/g;

const linesOf = (page: Bytes): Bytes[] => page.replace(PRODUCT, '<address>... Server at ').split('\n');

function without(lines: readonly Bytes[], others: readonly Bytes[]): Bytes[] {
  const counts = new Map<Bytes, number>();
  for (const line of others) counts.set(line, (counts.get(line) ?? 0) + 1);
  return lines.filter((line) => {
    const left = counts.get(line) ?? 0;
    counts.set(line, left - 1);
    return left <= 0;
  });
}

const timeless = (lines: readonly Bytes[]): Bytes => lines.join('\n').replace(TIME, '');

export function diffPages(theirPage: Bytes, ourPage: Bytes): PageChange | undefined {
  const [theirLines, ourLines] = [linesOf(theirPage), linesOf(ourPage)];
  const [theirs, ours] = [without(theirLines, ourLines), without(ourLines, theirLines)];
  if (theirs.length + ours.length > 0)
    return { theirs, ours, cause: timeless(theirLines) === timeless(ourLines) ? 'times' : 'content' };
  const at = theirLines.findIndex((line, index) => line !== ourLines[index]);
  if (at === -1) return undefined;
  return { theirs: theirLines.slice(at, at + 1), ours: ourLines.slice(at, at + 1), cause: 'order' };
}
