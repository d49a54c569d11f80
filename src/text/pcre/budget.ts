/** Each search is bounded, but thousands of slow ones in a row would still stall the process. */
import type { Bytes } from '../bytes.ts';
import { RegexTimeout, type Search } from './regex.ts';

const MAX_MILLISECONDS = 2000;

/** Since the process last had a chance to do something else, and so all for one request. */
let spent: number | undefined;

/** For whoever goes on to another request without a pause. */
export function renewBudget(): void {
  spent = undefined;
}

function spend<T>(source: Bytes, clock: { now(): number }, work: () => T): T {
  if (spent === undefined) queueMicrotask(renewBudget);
  spent ??= 0;
  if (spent > MAX_MILLISECONDS)
    throw new RegexTimeout(`together the regular expressions take too long, and ${source} is not reached`);
  const start = clock.now();
  try {
    return work();
  } finally {
    spent += clock.now() - start;
  }
}

interface Prepared {
  readonly search: Search;
  /** Subjects up to this length are searched too quickly to be worth timing. */
  readonly longestFree: number;
}

/** `prepare` waits for the first search: a check makes none with most patterns. The finer clock is slow to load. */
export function budgeted(source: Bytes, prepare: () => Prepared): Search {
  let prepared: Prepared | undefined;
  return (subject, from) => {
    const { search, longestFree } = (prepared ??= spend(source, Date, prepare));
    return subject.length <= longestFree
      ? search(subject, from)
      : spend(source, performance, () => search(subject, from));
  };
}
