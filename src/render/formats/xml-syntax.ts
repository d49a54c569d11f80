import type { Bytes } from '../../text/bytes.ts';
import { escapeHtml } from '../../text/escape.ts';
import { wellFormed } from './facts.ts';

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** What XML 1.0 cannot hold even as a reference: most controls, U+FFFE and U+FFFF. */
const FORBIDDEN = /[\0-\x08\v\f\x0e-\x1f]|\xef\xbf[\xbe\xbf]/g;
const REPLACEMENT = '\xef\xbf\xbd';
const PLAIN = /^[ !#-%'-;=?-~]*$/;

function escapeAttribute(value: Bytes): Bytes {
  if (PLAIN.test(value)) return value;
  const legal = escapeHtml(wellFormed(value).replace(FORBIDDEN, REPLACEMENT));
  // A parser would turn these into spaces.
  return legal.replace(/[\t\n\r]/g, (space) => `&#${space.charCodeAt(0)};`);
}

export type Attributes = Readonly<Record<string, Bytes | number | undefined>>;

/** Each after a space. Those that are undefined are left out. */
export function attributes(all: Attributes): Bytes {
  let text = '';
  for (const [name, value] of Object.entries(all))
    if (value !== undefined) text += ` ${name}="${escapeAttribute(String(value))}"`;
  return text;
}

export const emptyElement = (name: string, all: Attributes): Bytes => `<${name}${attributes(all)}/>\n`;
