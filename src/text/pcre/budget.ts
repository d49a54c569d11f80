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

/** Subjects up to `longestFree` are searched too quickly to be worth timing. */
export function budgeted(source: Bytes, search: Search, longestFree: number): Search {
  return (subject, from) => {
    if (subject.length <= longestFree) return search(subject, from);
    if (spent === undefined) queueMicrotask(renewBudget);
    spent ??= 0;
    if (spent > MAX_MILLISECONDS)
      throw new RegexTimeout(`together the regular expressions take too long, and ${source} is not reached`);
    const start = performance.now();
    try {
      return search(subject, from);
    } finally {
      spent += performance.now() - start;
    }
  };
}
