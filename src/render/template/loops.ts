/** `for` and `repeat`. */
import type { Entry } from '../../listing/model.ts';
import type { Branch, Item } from './branch.ts';
import { breadcrumbsOf, pageLinksOf } from './links.ts';
import { Page } from './page.ts';
import type { Step } from './steps.ts';

const itemsOf = (branch: Branch, kind?: Entry['kind']): Item[] =>
  branch.entries
    .filter((entry) => kind === undefined || entry.kind === kind)
    .map((entry, index) => ({ branch, role: 'entry', entry, index }));

/** What `for` can go through, besides the tree. */
export const LISTS = {
  entries: ({ root }) => itemsOf(root),
  files: ({ root }) => itemsOf(root, 'file'),
  folders: ({ root }) => itemsOf(root, 'directory'),
  breadcrumbs: breadcrumbsOf,
  pages: pageLinksOf,
} as const satisfies Record<string, (page: Page) => Item[]>;

/** `body` may move on by itself, as `repeat` does. */
async function runThrough(page: Page, items: readonly Item[], body: Step): Promise<void> {
  let next = 0;
  page.advance = () => {
    const item = items[next++];
    if (!item) return false;
    page.item = item;
    if (item.role === 'entry' || item.role === 'link') page.counter++;
    return true;
  };
  while (page.advance()) {
    const wait = body(page) ?? page.countStep();
    if (wait) await wait;
  }
}

function loop(run: (page: Page) => Promise<void>): Step {
  return async (page) => {
    const { item } = page;
    page.counter = -1;
    await run(page);
    page.item = item;
    page.counter = 0;
  };
}

export const listLoop = (list: keyof typeof LISTS, body: Step): Step =>
  loop((page) => runThrough(page, LISTS[list](page), body));

export const treeLoop = (body: Step, isMarked: boolean): Step =>
  loop(async (page) => {
    for await (const items of page.startWalk().items(page.root, isMarked)) await runThrough(page, items, body);
  });

/** CD2HTML's three middle sections, for the listed folder, and with `hasTree` for each one below it. */
export function sectionLoop(headlines: Step, values: Step, footlines: Step, hasTree: boolean): Step {
  return loop(async (page) => {
    for await (const branch of hasTree ? page.startWalk().branches(page.root) : [page.root]) {
      const folder: Item = { branch, role: 'folder', index: 0 };
      await runThrough(page, [folder], headlines);
      await runThrough(page, itemsOf(branch), values);
      await runThrough(page, [folder], footlines);
    }
  });
}

/** Runs `body` for the current item and those after it, and `otherwise` for each that is lacking. */
export function repeat(count: number, body: Step, otherwise: Step): Step {
  return async (page) => {
    for (let turn = 0; turn < count; turn++)
      await ((turn === 0 || page.advance() ? body : otherwise)(page) ?? page.countStep());
  };
}

/** For a step that depends on nothing but the listing: all who share the listing share its output. */
export function shared(step: Step): Step {
  const renderApart = async ({ data, meter }: Page): Promise<Buffer[]> => {
    const pieces: Buffer[] = [];
    // Others may be waiting for it when its own client leaves.
    const page = new Page({ ...data, isAbandoned: () => false }, (piece) => void pieces.push(piece), meter);
    await step(page);
    await page.flush();
    return pieces;
  };
  return async (page) => {
    const { share } = page.data;
    if (!share) return step(page);
    await page.flush();
    for await (const piece of await share(step, () => renderApart(page))) await page.send(piece);
  };
}
