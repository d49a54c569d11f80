import { type Entry, hasFlag, type Listing, showsOwners } from '../listing/model.ts';
import { type Bytes, lowerCase } from '../text/bytes.ts';
import { escapeHtml } from '../text/escape.ts';
import {
  cutDescription,
  dateOf,
  descriptionColumns,
  emptyTagEnd,
  heading,
  iconOf,
  image,
  labelOf,
  linkTo,
  nameWidthOf,
  paddedLink,
  sizeOf,
} from './cells.ts';
import type { Layout } from './layout.ts';

const NOTHING = '&nbsp;';

const isStyled = (listing: Listing): boolean => listing.appearance.styleSheet !== undefined;

/** With a style sheet a cell has a class; without one, the attributes in `layout`. */
function cell(listing: Listing, tag: 'th' | 'td', column: string, content: Bytes, layout = ''): Bytes {
  return `<${tag}${isStyled(listing) ? ` class="indexcol${column}"` : layout}>${content}</${tag}>`;
}

function headings(listing: Listing): Bytes[] {
  const { view, blankIcon } = listing;
  const icon = blankIcon === undefined ? NOTHING : image(listing, blankIcon, '[ICO]');
  return [
    hasFlag(view, 'SuppressIcon') ? [] : cell(listing, 'th', 'icon', icon, ' valign="top"'),
    cell(listing, 'th', 'name', heading(listing, 'Name', 'N')),
    hasFlag(view, 'SuppressLastModified') ? [] : cell(listing, 'th', 'lastmod', heading(listing, 'Last modified', 'M')),
    hasFlag(view, 'SuppressSize') ? [] : cell(listing, 'th', 'size', heading(listing, 'Size', 'S')),
    showsOwners(view) ? cell(listing, 'th', 'owner', heading(listing, 'Owner', 'O')) : [],
    hasFlag(view, 'SuppressDescription') ? [] : cell(listing, 'th', 'desc', heading(listing, 'Description', 'D')),
  ].flat();
}

function rowStart(listing: Listing, { alt }: Entry, index: number): Bytes {
  if (!isStyled(listing)) return '<tr>';
  const suffix = alt !== undefined && hasFlag(listing.view, 'AddAltClass') ? `-${lowerCase(alt)}` : '';
  return `   <tr class="${index % 2 === 0 ? 'even' : 'odd'}${suffix}">`;
}

function dateCell(listing: Listing, { modified }: Entry): Bytes {
  if (modified === undefined) return cell(listing, 'td', 'lastmod', NOTHING);
  return cell(listing, 'td', 'lastmod', dateOf(listing, modified), ' align="right"');
}

function descriptionOf(listing: Listing, { description }: Entry): Bytes {
  if (description === undefined) return NOTHING;
  return listing.appearance.descriptionWidth?.fits
    ? description
    : cutDescription(description, descriptionColumns(listing));
}

function row(listing: Listing, entry: Entry, index: number): Bytes {
  const { view } = listing;
  const { fits, columns } = nameWidthOf(listing);
  const open = linkTo(entry);
  let line = rowStart(listing, entry, index);
  if (!hasFlag(view, 'SuppressIcon'))
    line += cell(listing, 'td', 'icon', iconOf(listing, entry, open, NOTHING), ' valign="top"');
  line += cell(
    listing,
    'td',
    'name',
    fits ? `${open}${escapeHtml(labelOf(entry))}</a>` : paddedLink(entry, open, columns),
  );
  if (!hasFlag(view, 'SuppressLastModified')) line += dateCell(listing, entry);
  if (!hasFlag(view, 'SuppressSize')) line += cell(listing, 'td', 'size', sizeOf(entry), ' align="right"');
  if (showsOwners(view)) line += cell(listing, 'td', 'owner', entry.owner ? escapeHtml(entry.owner) : NOTHING);
  if (!hasFlag(view, 'SuppressDescription')) line += cell(listing, 'td', 'desc', descriptionOf(listing, entry));
  return `${line}</tr>\n`;
}

function ruleRow(listing: Listing, columns: number): Bytes {
  if (hasFlag(listing.view, 'SuppressRules')) return '';
  return `   <tr${isStyled(listing) ? ' class="indexbreakrow"' : ''}><th colspan="${columns}"><hr${emptyTagEnd(listing)}</th></tr>\n`;
}

/** The listing as an HTML table. */
export function tableLayout(listing: Listing): Layout {
  const start = isStyled(listing) ? '  <table id="indexlist">\n   <tr class="indexhead">' : '  <table>\n   <tr>';
  const cells = headings(listing);
  const rule = ruleRow(listing, cells.length);
  return {
    start: `${start}${cells.join('')}</tr>\n${rule}`,
    row: (entry, index) => row(listing, entry, index),
    end: `${rule}</table>\n`,
  };
}
