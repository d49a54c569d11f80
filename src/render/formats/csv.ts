import type { Listing } from '../../listing/model.ts';
import type { Bytes } from '../../text/bytes.ts';
import { percentEncode } from '../../text/escape.ts';
import type { Layout } from '../layout.ts';
import { factRows, type Facts } from './facts.ts';

/**
 * One of `= + - @`, plain or full-width, where a spreadsheet may start a cell. In many countries it splits at
 * semicolons, and then quotes in the middle of a line protect nothing.
 */
const FORMULA = /(^|[,;\t\r\n])([ "]*(?:[=+\-@]|\xef\xbc[\x9d\x8b\x8d\xa0]))/g;
/** Some spreadsheets drop these, which would bare a formula behind them. */
const CONTROL = /[\0-\x08\v\f\x0e-\x1f\x7f]/g;
const REPLACEMENT = '\xef\xbf\xbd';

function cell(text: Bytes = ''): Bytes {
  const safe = text
    .replace(CONTROL, REPLACEMENT)
    .replace(FORMULA, "$1'$2")
    .replace(/^[\t\r\n]/, "'$&");
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** An apostrophe would break the link, so it is spelled in a way that needs none. */
const urlCell = (url: Bytes): Bytes => percentEncode(url, /^[=+\-@]|[,;]/g);

const timeCell = (time: number): Bytes => cell(new Date(time).toISOString().replace(/\.\d+/, ''));

const lineOf = ({ name, type, modified, size, url, mimetype, description }: Facts): Bytes =>
  `${[cell(name), type, timeCell(modified), size, urlCell(url), cell(mimetype), cell(description)].join()}\r\n`;

/** RFC 4180, with a line of headings. */
export const csvLayout = (listing: Listing): Layout => ({
  start: 'name,type,mtime,size,url,mimetype,description\r\n',
  row: factRows(listing, lineOf),
  end: '',
});
