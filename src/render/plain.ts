import { escapeHtml } from '../text/escape.ts';
import { labelOf, linkTo } from './cells.ts';
import type { Layout } from './layout.ts';

/** The listing as a list of names. */
export const PLAIN_LAYOUT: Layout = {
  start: '<ul>',
  row: (entry) => `<li>${linkTo(entry)} ${escapeHtml(labelOf(entry))}</a></li>\n`,
  end: '</ul>\n',
};
