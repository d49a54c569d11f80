import type { Variable } from '../variable.ts';
import { CONTENT_VARIABLES } from './content.ts';
import { ITEM_VARIABLES } from './item.ts';
import { PAGE_VARIABLES } from './page.ts';
import { TOTAL_VARIABLES, TREE_TOTAL_VARIABLES } from './totals.ts';

const ALL = { ...ITEM_VARIABLES, ...PAGE_VARIABLES, ...TOTAL_VARIABLES, ...CONTENT_VARIABLES };

/** What `echo` and `if` can name, in lower case. */
export const VARIABLES: ReadonlyMap<string, Variable> = new Map(Object.entries(ALL));

/** The same where totals are those of the tree. */
export const TREE_VARIABLES: ReadonlyMap<string, Variable> = new Map(
  Object.entries({ ...ALL, ...TREE_TOTAL_VARIABLES }),
);
