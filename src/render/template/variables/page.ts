/** The variables of the page as a whole. */
import type { Column, UnpackedListing } from '../../../listing/model.ts';
import type { Bytes } from '../../../text/bytes.ts';
import { withoutSlash } from '../../../text/path.ts';
import { assetHrefOf, canSort, pageHrefOf, parentHrefOf, segmentsOf, sortHrefOf } from '../links.ts';
import type { Page } from '../page.ts';
import { html, live, plain, time, type Variable, type Variables } from '../variable.ts';

const COLUMNS: Readonly<Record<Column, string>> = { N: 'name', M: 'date', S: 'size', D: 'description', O: 'owner' };
/** Art HTML Listing's orders are name, extension, size and date. */
const ORDER_NUMBERS: Readonly<Record<Column, number>> = { N: 0, S: 2, M: 3, D: 4, O: 5 };

const listingOf = ({ root }: Page): UnpackedListing => root.directory.listing;

export const pathFromTop = (page: Page): Bytes => ['', ...segmentsOf(page), ''].join('/');

const insert = (which: 'header' | 'readme' | 'signature'): Variable =>
  live(html((page) => page.once(which, () => page.data.insert(which))));

export const NOW = live(time(({ now }) => now));
export const PAGE_NUMBER = plain(({ data }) => data.paging?.number ?? 1);
export const PAGE_COUNT = plain(({ data }) => data.paging?.count ?? 1);

export const PAGE_VARIABLES: Variables = {
  path: plain(pathFromTop),
  source: plain(({ root: { directory } }) => directory.serverPath && withoutSlash(directory.serverPath)),
  parent_href: plain(parentHrefOf),
  parent_icon_url: plain((page) => assetHrefOf(page, page.root.allEntries.find(({ kind }) => kind === 'parent')?.icon)),
  header: insert('header'),
  readme: insert('readme'),
  signature: insert('signature'),
  stylesheet: plain((page) => assetHrefOf(page, listingOf(page).appearance.styleSheet)),
  head_insert: html((page) => listingOf(page).appearance.headInsert),
  now: NOW,
  isexport: plain(({ data }) => data.isExport ?? false),

  sortable: plain(canSort),
  sort_column: plain((page) => COLUMNS[listingOf(page).view.column]),
  sort_order: plain((page) => (listingOf(page).view.descending ? 'descending' : 'ascending')),
  sort_name_href: plain((page) => sortHrefOf(page, 'N')),
  sort_date_href: plain((page) => sortHrefOf(page, 'M')),
  sort_size_href: plain((page) => sortHrefOf(page, 'S')),
  sort_description_href: plain((page) => sortHrefOf(page, 'D')),
  filesordered: plain((page) => ORDER_NUMBERS[listingOf(page).view.column]),
  filesorderedhow: plain((page) => listingOf(page).view.descending),
  has_descriptions: plain((page) =>
    page.once('descriptions', () => page.root.entries.some(({ description }) => description)),
  ),

  page_number: PAGE_NUMBER,
  page_count: PAGE_COUNT,
  ispaged: plain(({ data }) => (data.paging?.count ?? 1) > 1),
  previous_href: plain((page) => pageHrefOf(page, -1)),
  next_href: plain((page) => pageHrefOf(page, 1)),

  recursion: plain(({ depth }) => depth),
  show_files: plain(() => true),
  show_folders: plain(() => 2),
  show_summary: plain(() => true),
};
