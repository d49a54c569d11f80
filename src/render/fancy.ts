import { type Entry, hasFlag, type Listing, showsOwners } from '../listing/model.ts';
import type { Bytes } from '../text/bytes.ts';
import { escapeHtml } from '../text/escape.ts';
import {
  cutDescription,
  dateOf,
  descriptionColumns,
  emptyTagEnd,
  heading,
  iconCells,
  image,
  linkTo,
  nameWidthOf,
  paddedLink,
  sizeOf,
} from './cells.ts';
import type { Layout } from './layout.ts';

interface Widths {
  readonly name: number;
  /** 0 if there is no such column. */
  readonly owner: number;
  readonly description: number;
}

function widthsOf(listing: Listing): Widths {
  const nameWidth = nameWidthOf(listing);
  const widest = (least: number, textOf: (entry: Entry) => Bytes | undefined): number => {
    let width = least;
    for (let at = 0, entry; (entry = listing.entries.at(at)); at++) width = Math.max(width, textOf(entry)?.length ?? 0);
    return width;
  };
  return {
    name: nameWidth.fits ? widest(nameWidth.columns, (entry) => entry.name) : nameWidth.columns,
    owner: showsOwners(listing.view) ? widest('Owner'.length, (entry) => entry.owner) : 0,
    description: listing.appearance.descriptionWidth?.fits ? Infinity : descriptionColumns(listing),
  };
}

function headings(listing: Listing, widths: Widths): Bytes {
  const { view, blankIcon } = listing;
  let line = '';
  if (!hasFlag(view, 'SuppressIcon'))
    line += `${blankIcon === undefined ? '     ' : image(listing, blankIcon, 'Icon ')} `;
  line += heading(listing, 'Name', 'N') + ' '.repeat(widths.name - 'Name'.length + 1);
  if (!hasFlag(view, 'SuppressLastModified')) line += `${heading(listing, 'Last modified', 'M')}      `;
  if (!hasFlag(view, 'SuppressSize')) line += `${heading(listing, 'Size', 'S')}  `;
  if (widths.owner > 0) line += heading(listing, 'Owner', 'O') + ' '.repeat(widths.owner - 'Owner'.length + 2);
  if (!hasFlag(view, 'SuppressDescription')) line += heading(listing, 'Description', 'D');
  return line;
}

function row(listing: Listing, entry: Entry, widths: Widths, iconOf: ReturnType<typeof iconCells>): Bytes {
  const { view } = listing;
  const open = linkTo(entry);
  let line = '';
  if (!hasFlag(view, 'SuppressIcon')) line += `${iconOf(entry, open)} `;
  line += `${paddedLink(entry, open, widths.name)} `;
  if (!hasFlag(view, 'SuppressLastModified'))
    line += entry.modified === undefined ? ' '.repeat(19) : dateOf(listing, entry.modified);
  if (!hasFlag(view, 'SuppressSize')) line += `${sizeOf(entry)}  `;
  if (widths.owner > 0) line += escapeHtml((entry.owner ?? '').padEnd(widths.owner + 2));
  if (!hasFlag(view, 'SuppressDescription')) line += cutDescription(entry.description ?? '', widths.description);
  return `${line}\n`;
}

/** The listing as preformatted columns. */
export function fancyLayout(listing: Listing): Layout {
  const widths = widthsOf(listing);
  const iconOf = iconCells(listing, '     ');
  const rule = hasFlag(listing.view, 'SuppressRules') ? undefined : `<hr${emptyTagEnd(listing)}`;
  return {
    start: `<pre>${headings(listing, widths)}${rule ?? '\n'}`,
    row: (entry) => row(listing, entry, widths, iconOf),
    end: `${rule ?? ''}</pre>\n`,
  };
}
