import type { Listing } from '../../listing/model.ts';
import type { Bytes } from '../../text/bytes.ts';
import { formatHttpDate } from '../../text/http-date.ts';
import type { Layout } from '../layout.ts';
import { factRows, type Facts } from './facts.ts';

/** `stringify` leaves the bytes of UTF-8 alone, and leaves out what is undefined. */
const objectOf = ({ name, type, modified, size, url, mimetype, description }: Facts): Bytes =>
  JSON.stringify({ name, type, mtime: formatHttpDate(modified), size, url, mimetype, description });

/** An array whose `name`, `type`, `mtime` and `size` are those of nginx's `autoindex_format json`. */
export const jsonLayout = (listing: Listing): Layout => ({
  start: '[',
  row: factRows(listing, (facts, isFirst) => `${isFirst ? '' : ','}\n${objectOf(facts)}`),
  end: '\n]\n',
});
