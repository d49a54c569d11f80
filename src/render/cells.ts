/** The pieces that the three forms of the listing share. */
import { type Column, type Entry, hasFlag, type Listing, type Width } from '../listing/model.ts';
import { type Bytes, flatten } from '../text/bytes.ts';
import { escapeHtml, escapeRelativePath } from '../text/escape.ts';
import { abbreviateSize } from '../text/size.ts';
import { formatDate } from './dates.ts';

const PARENT_LABEL = 'Parent Directory';
const DEFAULT_DESCRIPTION_COLUMNS = 23;

/** The end of a tag that has no content. */
export const emptyTagEnd = ({ view }: Listing): Bytes => (hasFlag(view, 'XHTML') ? ' />' : '>');

export const linkTo = ({ name }: Entry): Bytes =>
  `<a href="${/[^\w\-./+~]/.test(name) ? escapeHtml(escapeRelativePath(name)) : name}">`;

export const labelOf = (entry: Entry): Bytes => (entry.kind === 'parent' ? PARENT_LABEL : entry.name);

export function nameWidthOf({ appearance: { nameWidth, leastNameColumns }, entries }: Listing): Width {
  if (leastNameColumns === undefined) return nameWidth;
  const needed = nameWidth.fits ? (entries.at(0)?.kind === 'parent' ? PARENT_LABEL.length : 0) : nameWidth.columns;
  return { columns: Math.max(leastNameColumns, needed), fits: nameWidth.fits };
}

/** The link, cut or padded to `columns`. Apache counts bytes, so UTF-8 names look short. */
export function paddedLink(entry: Entry, open: Bytes, columns: number): Bytes {
  const label = labelOf(entry);
  if (label.length > columns) return `${open}${escapeHtml(label.slice(0, columns - 3))}..&gt;</a>`;
  return `${open}${escapeHtml(label)}</a>${' '.repeat(columns - label.length)}`;
}

export function image(listing: Listing, source: Bytes, alt: Bytes): Bytes {
  const { iconWidth, iconHeight } = listing.appearance;
  const size = (iconWidth ? ` width="${iconWidth}"` : '') + (iconHeight ? ` height="${iconHeight}"` : '');
  return `<img src="${escapeHtml(source)}" alt="${alt}"${size}${emptyTagEnd(listing)}`;
}

/** Makes the icon cells of one listing. `open` is the entry's opening link tag; `blank` stands in where there is no icon. */
export function iconCells(listing: Listing, blank: Bytes): (entry: Entry, open: Bytes) => Bytes {
  const { defaultIcon, defaultAlt } = listing.appearance;
  const isLink = hasFlag(listing.view, 'IconsAreLinks');
  // Thousands of rows share a handful of icons.
  const made = new Map<Bytes, { readonly alt: Bytes; readonly tag: Bytes }>();
  const tagFor = (source: Bytes, alt: Bytes): Bytes => {
    let known = made.get(source);
    if (known?.alt !== alt) made.set(source, (known = { alt, tag: flatten(image(listing, source, `[${alt}]`)) }));
    return known.tag;
  };
  return ({ icon, alt = icon === undefined ? defaultAlt : undefined }, open) => {
    const source = icon ?? defaultIcon;
    const tag = source === undefined ? blank : tagFor(source, alt ?? '   ');
    return isLink ? `${open}${tag}</a>` : tag;
  };
}

/** Clicking the column that is sorted upwards sorts it downwards. */
export function heading({ view }: Listing, text: Bytes, column: Column): Bytes {
  if (hasFlag(view, 'SuppressColumnSorting') || hasFlag(view, 'IgnoreClient')) return text;
  const order = view.column === column && !view.descending ? 'D' : 'A';
  return `<a href="?C=${column};O=${order}${view.keptArguments}">${text}</a>`;
}

/** With the two spaces that follow it. */
export function dateOf({ appearance }: Listing, modified: number): Bytes {
  return formatDate(modified / 1000, appearance.oldDateFormat);
}

export const sizeOf = ({ size }: Entry): Bytes => (size === undefined ? '  - ' : abbreviateSize(size));

export function descriptionColumns({ appearance, view }: Listing): number {
  if (appearance.descriptionWidth) return appearance.descriptionWidth.columns;
  const freed =
    (hasFlag(view, 'SuppressIcon') ? 6 : 0) +
    (hasFlag(view, 'SuppressLastModified') ? 19 : 0) +
    (hasFlag(view, 'SuppressSize') ? 7 : 0);
  return DEFAULT_DESCRIPTION_COLUMNS + freed;
}

/** Cuts HTML to `columns`, where a tag takes none and an entity one. The last byte that is kept becomes `>`. */
export function cutDescription(html: Bytes, columns: number): Bytes {
  let left = columns;
  let end = 0;
  while (end < html.length && (left > 0 || html[end] === '<')) {
    const char = html[end];
    if (char !== '<') left--;
    const last = char === '<' ? html.indexOf('>', end) : char === '&' ? html.indexOf(';', end) : end;
    end = last === -1 ? html.length : last + 1;
  }
  return end < html.length ? `${html.slice(0, end - 1)}>` : html;
}
