/** Counts and sizes of whole folders. */
import type { Totals } from '../branch.ts';
import type { Page } from '../page.ts';
import { live, plain, size, type Variable, type Variables } from '../variable.ts';

/** Of the current item if it is a folder, and else of the folder that holds it. */
export function recursiveTotals({ item: { branch, entry }, sums }: Page): Promise<Totals | undefined> {
  return entry?.kind === 'directory' ? sums.sumInside(branch, entry) : sums.sum(branch);
}

function local(prefix: string): Variables {
  return {
    [`${prefix}_files`]: plain(({ item }) => item.branch.totals.files),
    [`${prefix}_folders`]: plain(({ item }) => item.branch.totals.folders),
    [`${prefix}_size`]: size(({ item }) => item.branch.totals.bytes),
  };
}

function deep(prefix: string, sum: (page: Page) => Promise<Totals | undefined>): Variables {
  const part = (make: typeof plain, field: keyof Totals): Variable =>
    live(make(async (page) => (await sum(page))?.[field]));
  return {
    [`${prefix}_files`]: part(plain, 'files'),
    [`${prefix}_folders`]: part(plain, 'folders'),
    [`${prefix}_size`]: part(size, 'bytes'),
  };
}

export const TOTAL_VARIABLES: Variables = {
  ...local('local'),
  ...local('total'),
  ...deep('recursive', recursiveTotals),
};

/** What `total_files` and its kin mean in a template that shows a tree. */
export const TREE_TOTAL_VARIABLES = deep('total', ({ treeSums, root }) => treeSums.sum(root));
