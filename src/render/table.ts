import { type Entry, hasFlag, type Listing, showsOwners } from '../listing/model.ts';
import { type Bytes, flatten, lowerCase } from '../text/bytes.ts';
import { escapeHtml } from '../text/escape.ts';
import {
  cutDescription,
  dateOf,
  descriptionColumns,
  emptyTagEnd,
  heading,
  iconCells,
  image,
  labelOf,
  linkTo,
  nameWidthOf,
  paddedLink,
  sizeOf,
} from './cells.ts';
import type { Layout } from './layout.ts';

const NOTHING = '&nbsp;';
const AT_TOP = ' valign="top"';
const AT_RIGHT = ' align="right"';

interface Column {
  readonly heading: Bytes;
  /** The opening tag of its cells. */
  readonly start: Bytes;
  /** `open` is the entry's opening link tag. */
  readonly content: (entry: Entry, open: Bytes) => Bytes;
}

const isStyled = (listing: Listing): boolean => listing.appearance.styleSheet !== undefined;

/** With a style sheet a cell has a class; without one, the attributes in `layout`. */
function cellStart(listing: Listing, tag: 'th' | 'td', name: string, layout = ''): Bytes {
  return `<${tag}${isStyled(listing) ? ` class="indexcol${name}"` : layout}>`;
}

function column(listing: Listing, name: string, title: Bytes, content: Column['content'], layout = ''): Column {
  const heading = `${cellStart(listing, 'th', name, layout === AT_TOP ? layout : '')}${title}</th>`;
  return { heading, start: cellStart(listing, 'td', name, layout), content };
}

function iconColumn(listing: Listing): Column {
  const title = listing.blankIcon === undefined ? NOTHING : image(listing, listing.blankIcon, '[ICO]');
  return column(listing, 'icon', title, iconCells(listing, NOTHING), AT_TOP);
}

function nameColumn(listing: Listing): Column {
  const { fits, columns } = nameWidthOf(listing);
  return column(listing, 'name', heading(listing, 'Name', 'N'), (entry, open) =>
    fits ? `${open}${escapeHtml(labelOf(entry))}</a>` : paddedLink(entry, open, columns),
  );
}

/** The parent has no date, and its empty cell is not aligned. */
function dateColumn(listing: Listing, isParent: boolean): Column {
  const content = ({ modified }: Entry): Bytes => (modified === undefined ? NOTHING : dateOf(listing, modified));
  return column(listing, 'lastmod', heading(listing, 'Last modified', 'M'), content, isParent ? '' : AT_RIGHT);
}

function descriptionColumn(listing: Listing): Column {
  const columns = listing.appearance.descriptionWidth?.fits ? Infinity : descriptionColumns(listing);
  return column(listing, 'desc', heading(listing, 'Description', 'D'), ({ description }) =>
    description === undefined ? NOTHING : cutDescription(description, columns),
  );
}

const ownerOf = ({ owner }: Entry): Bytes => (owner ? escapeHtml(owner) : NOTHING);

function columnsOf(listing: Listing, isParent: boolean): Column[] {
  const { view } = listing;
  return [
    hasFlag(view, 'SuppressIcon') ? [] : iconColumn(listing),
    nameColumn(listing),
    hasFlag(view, 'SuppressLastModified') ? [] : dateColumn(listing, isParent),
    hasFlag(view, 'SuppressSize') ? [] : column(listing, 'size', heading(listing, 'Size', 'S'), sizeOf, AT_RIGHT),
    showsOwners(view) ? column(listing, 'owner', heading(listing, 'Owner', 'O'), ownerOf) : [],
    hasFlag(view, 'SuppressDescription') ? [] : descriptionColumn(listing),
  ].flat();
}

/** The tags between two cells are joined beforehand, which halves the pieces of each row. */
function cellsOf(columns: readonly Column[]): (entry: Entry) => Bytes {
  const cells = columns.map(({ start, content }, index) => ({
    before: flatten((index > 0 ? '</td>' : '') + start),
    content,
  }));
  return (entry) => {
    const open = linkTo(entry);
    let line = '';
    for (const { before, content } of cells) line += before + content(entry, open);
    return line;
  };
}

function rowStart(listing: Listing, { alt }: Entry, index: number): Bytes {
  if (!isStyled(listing)) return '<tr>';
  const suffix = alt !== undefined && hasFlag(listing.view, 'AddAltClass') ? `-${lowerCase(alt)}` : '';
  return `   <tr class="${index % 2 === 0 ? 'even' : 'odd'}${suffix}">`;
}

function ruleRow(listing: Listing, columns: number): Bytes {
  if (hasFlag(listing.view, 'SuppressRules')) return '';
  return `   <tr${isStyled(listing) ? ' class="indexbreakrow"' : ''}><th colspan="${columns}"><hr${emptyTagEnd(listing)}</th></tr>\n`;
}

/** The listing as an HTML table. */
export function tableLayout(listing: Listing): Layout {
  const start = isStyled(listing) ? '  <table id="indexlist">\n   <tr class="indexhead">' : '  <table>\n   <tr>';
  const columns = columnsOf(listing, false);
  const cells = cellsOf(columns);
  const parentCells = cellsOf(columnsOf(listing, true));
  const rule = ruleRow(listing, columns.length);
  return {
    start: `${start}${columns.map((each) => each.heading).join('')}</tr>\n${rule}`,
    row: (entry, index) =>
      `${rowStart(listing, entry, index)}${(entry.modified === undefined ? parentCells : cells)(entry)}</td></tr>\n`,
    end: `${rule}</table>\n`,
  };
}
