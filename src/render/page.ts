/** The page around a listing. A header or a readme can replace parts of it. */
import { hasFlag, type Listing } from '../listing/model.ts';
import type { Bytes } from '../text/bytes.ts';
import { escapeHtml } from '../text/escape.ts';
import { emptyTagEnd } from './cells.ts';
import { fancyLayout } from './fancy.ts';
import type { Layout } from './layout.ts';
import { PLAIN_LAYOUT } from './plain.ts';
import { tableLayout } from './table.ts';

const HTML_START =
  '<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 4.01//EN" "http://www.w3.org/TR/html4/strict.dtd">\n<html>\n';
const XHTML_START =
  '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Transitional//EN"\n"http://www.w3.org/TR/xhtml1/DTD/xhtml1-transitional.dtd">\n' +
  '<html xmlns="http://www.w3.org/1999/xhtml">\n';

export const PAGE_END = '</body></html>\n';

const titleOf = ({ path }: Listing): Bytes => `Index of ${escapeHtml(path.replace(/(?<=[^/])\/+$/, ''))}`;

export function renderPreamble(listing: Listing): Bytes {
  const { charset, styleSheet, headInsert = '' } = listing.appearance;
  const end = emptyTagEnd(listing);
  return [
    hasFlag(listing.view, 'XHTML') ? XHTML_START : HTML_START,
    ' <head>\n',
    charset === undefined ? '' : `  <meta http-equiv="Content-Type" content="text/html; charset=${charset}"${end}\n`,
    `  <title>${titleOf(listing)}</title>\n`,
    styleSheet === undefined ? '' : `  <link rel="stylesheet" href="${styleSheet}" type="text/css"${end}\n`,
    `${headInsert} </head>\n <body>\n`,
  ].join('');
}

export function renderHeading(listing: Listing): Bytes {
  return `${listing.appearance.styleSheet === undefined ? '<h1>' : '  <h1 id="indextitle">'}${titleOf(listing)}</h1>\n`;
}

/** A header or a readme that is text and not HTML. Quotes stay as they are. */
export const renderText = (text: Bytes): Bytes => `<pre>\n${text.replace(/[^"]+/g, escapeHtml)}</pre>\n`;

export function layoutOf(listing: Listing): Layout {
  if (hasFlag(listing.view, 'HTMLTable')) return tableLayout(listing);
  return hasFlag(listing.view, 'FancyIndexing') ? fancyLayout(listing) : PLAIN_LAYOUT;
}
