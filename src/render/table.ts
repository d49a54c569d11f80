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
  /** The entry's cell, without its closing tag. `open` is the entry's opening link tag. */
  readonly cell: (entry: Entry, open: Bytes) => Bytes;
}

const isStyled = (listing: Listing): boolean => listing.appearance.styleSheet !== undefined;

/** With a style sheet a cell has a class; without one, the attributes in `layout`. */
function cellStart(listing: Listing, tag: 'th' | 'td', name: string, layout = ''): Bytes {
  return flatten(`<${tag}${isStyled(listing) ? ` class="indexcol${name}"` : layout}>`);
}

function column(listing: Listing, name: string, title: Bytes, content: Column['cell'], layout = ''): Column {
  const start = cellStart(listing, 'td', name, layout);
  return {
    heading: `${cellStart(listing, 'th', name, layout === AT_TOP ? layout : '')}${title}</th>`,
    cell: (entry, open) => start + content(entry, open),
  };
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

/** An empty cell is not aligned. */
function dateColumn(listing: Listing): Column {
  const empty = column(listing, 'lastmod', heading(listing, 'Last modified', 'M'), () => NOTHING);
  const start = cellStart(listing, 'td', 'lastmod', AT_RIGHT);
  return {
    heading: empty.heading,
    cell: (entry, open) =>
      entry.modified === undefined ? empty.cell(entry, open) : start + dateOf(listing, entry.modified),
  };
}

function descriptionColumn(listing: Listing): Column {
  const columns = listing.appearance.descriptionWidth?.fits ? Infinity : descriptionColumns(listing);
  return column(listing, 'desc', heading(listing, 'Description', 'D'), ({ description }) =>
    description === undefined ? NOTHING : cutDescription(description, columns),
  );
}

const ownerOf = ({ owner }: Entry): Bytes => (owner ? escapeHtml(owner) : NOTHING);

function columnsOf(listing: Listing): Column[] {
  const { view } = listing;
  return [
    hasFlag(view, 'SuppressIcon') ? [] : iconColumn(listing),
    nameColumn(listing),
    hasFlag(view, 'SuppressLastModified') ? [] : dateColumn(listing),
    hasFlag(view, 'SuppressSize') ? [] : column(listing, 'size', heading(listing, 'Size', 'S'), sizeOf, AT_RIGHT),
    showsOwners(view) ? column(listing, 'owner', heading(listing, 'Owner', 'O'), ownerOf) : [],
    hasFlag(view, 'SuppressDescription') ? [] : descriptionColumn(listing),
  ].flat();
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
  const columns = columnsOf(listing);
  const rule = ruleRow(listing, columns.length);
  return {
    start: `${start}${columns.map((each) => each.heading).join('')}</tr>\n${rule}`,
    row: (entry, index) => {
      const open = linkTo(entry);
      let line = rowStart(listing, entry, index);
      for (const { cell } of columns) line += `${cell(entry, open)}</td>`;
      return `${line}</tr>\n`;
    },
    end: `${rule}</table>\n`,
  };
}
