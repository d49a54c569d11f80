import type { Listing } from '../../listing/model.ts';
import type { Bytes } from '../../text/bytes.ts';
import { compileStrftime } from '../../text/strftime.ts';
import type { Layout } from '../layout.ts';
import { factRows, type Facts } from './facts.ts';
import { attributes, emptyElement, XML_DECLARATION } from './xml-syntax.ts';

export const formatXmlTime = compileStrftime('%Y-%m-%dT%H:%M-00:00', 'GMT');

const elementOf = ({ name, type, modified, size, url, mimetype, description }: Facts): Bytes =>
  emptyElement(type === 'file' ? 'file' : 'dir', {
    href: url,
    title: name,
    desc: description,
    mtime: formatXmlTime(modified),
    size,
    mimetype,
  });

/** In the words of the document that stylesheets get, without what that tells of accounts and the configuration. */
export const xmlLayout = (listing: Listing): Layout => ({
  start: `${XML_DECLARATION}<index${attributes({ path: listing.path })}>\n`,
  row: factRows(listing, elementOf),
  end: '</index>\n',
});
