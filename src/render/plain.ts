import type { Listing } from '../listing/model.ts';
import type { Bytes } from '../text/bytes.ts';
import { escapeHtml } from '../text/escape.ts';
import { labelOf, linkTo } from './cells.ts';

/** The listing as a list of names. */
export function renderPlain({ entries }: Listing): Bytes {
  return `<ul>${entries.map((entry) => `<li>${linkTo(entry)} ${escapeHtml(labelOf(entry))}</a></li>\n`).join('')}</ul>\n`;
}
