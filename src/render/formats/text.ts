import type { Listing } from '../../listing/model.ts';
import { escapeControls } from '../../text/escape.ts';
import type { Layout } from '../layout.ts';
import { factRows } from './facts.ts';

/** A name a line, and a slash after a folder's. */
export const textLayout = (listing: Listing): Layout => ({
  start: '',
  row: factRows(listing, ({ name, type }) => `${escapeControls(name)}${type === 'directory' ? '/' : ''}\n`),
  end: '',
});
