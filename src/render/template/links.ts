/** Every URL that a page can hold. */
import { type Column, hasFlag } from '../../listing/model.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapeRelativePath } from '../../text/escape.ts';
import { withSlash } from '../../text/path.ts';
import { entryOf, type Item, pathOf } from './branch.ts';
import type { Box } from './data.ts';
import type { Page } from './page.ts';

const BROWSER_IMAGE = /^image\/(jpeg|png|apng|gif|webp|avif|bmp|svg\+xml)\b/i;

export const DEFAULT_THUMBNAIL: Box = { width: 320, height: 320 };

export function hrefOf(page: Page, item = page.item): Bytes {
  if (item.link) return item.link.href;
  return page.link(escapeRelativePath(pathOf(item)) || './', item.entry?.kind === 'file' ? 'file' : 'folder');
}

/** The names of the folders from the top down to the listed one, without the top. */
export function segmentsOf({ root, data: { top = '/' } }: Page): Bytes[] {
  return root.directory.listing.path.slice(withSlash(top).length).split('/').filter(Boolean);
}

export function parentHrefOf(page: Page): Bytes | undefined {
  const hasParent = [page.root.directory.listing.entries, page.root.allEntries].some(
    ([first]) => first?.kind === 'parent',
  );
  return hasParent && segmentsOf(page).length > 0 ? page.link('../', 'folder') : undefined;
}

export function breadcrumbsOf(page: Page): Item[] {
  return ['/', ...segmentsOf(page)].map((name, index, all) => {
    const climb = '../'.repeat(all.length - 1 - index);
    const link = { name, href: page.link(climb || './', 'folder'), isCurrent: climb === '' };
    return { branch: page.root, role: 'link', link, index };
  });
}

/** The link to the page `offset` pages on, if there is one. */
export function pageHrefOf({ data: { paging } }: Page, offset: number): Bytes | undefined {
  const number = (paging?.number ?? 0) + offset;
  return paging && number >= 1 && number <= paging.count ? paging.linkTo(number) : undefined;
}

export function pageLinksOf({ root, data: { paging } }: Page): Item[] {
  if (!paging || paging.count < 2) return [];
  return Array.from({ length: paging.count }, (_, index) => {
    const link = { name: String(index + 1), href: paging.linkTo(index + 1), isCurrent: index + 1 === paging.number };
    return { branch: root, role: 'link', link, index };
  });
}

export function canSort({ root, data }: Page): boolean {
  const { view } = root.directory.listing;
  return !data.isExport && !hasFlag(view, 'SuppressColumnSorting') && !hasFlag(view, 'IgnoreClient');
}

/** As in Apache's headings, the column that is sorted upwards sorts downwards next. */
export function sortHrefOf(page: Page, column: Column): Bytes | undefined {
  const { view } = page.root.directory.listing;
  const order = view.column === column && !view.descending ? 'D' : 'A';
  return canSort(page) ? `?C=${column};O=${order}${view.keptArguments}` : undefined;
}

export const assetHrefOf = (page: Page, url: Bytes | undefined): Bytes | undefined => url && page.link(url, 'icon');

export const iconHrefOf = (page: Page): Bytes | undefined =>
  assetHrefOf(page, entryOf(page.item)?.icon ?? page.item.branch.directory.listing.appearance.defaultIcon);

/** Whether a browser can show it. */
export const isImage = ({ entry }: Item): boolean => BROWSER_IMAGE.test(entry?.contentType ?? '');

/** The image itself where no thumbnail can be made. */
export function thumbnailHrefOf(page: Page, box: Box): Bytes | undefined {
  const { item, data } = page;
  if (!item.entry || !isImage(item)) return undefined;
  const query = data.thumbnailQuery(item.entry, box);
  return hrefOf(page) + (query === undefined ? '' : `?${query}`);
}
