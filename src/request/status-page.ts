import type { Bytes } from '../text/bytes.ts';
import { escapeHtml } from '../text/escape.ts';
import { isRedirect, reasonPhrase, type Status } from './status.ts';

/** No page names a path on the server. */
const EXPLANATIONS: Readonly<Record<Status, string>> = {
  400: 'The server could not make sense of this request.',
  401: 'This address needs a valid user name and password.',
  403: 'Access to this address is not allowed.',
  404: 'There is nothing at this address.',
  405: 'This address does not take that request method.',
  406: 'This address has no form that the request accepts.',
  410: 'What was at this address has been removed for good.',
  412: 'A condition in the request does not hold.',
  413: 'The request is larger than this server takes.',
  416: 'The requested range lies outside the file.',
  421: 'This connection was made for another host.',
  500: 'The server could not answer. Its error log says why.',
  501: 'This server cannot do what the address needs. Its error log says why.',
};

/** The note in which negotiation leaves the variants, as HTML, for the page of a 300 or a 406. */
export const VARIANT_LIST_NOTE = 'variant-list';

export function statusPage(status: Status, location: Bytes | undefined, signature: Bytes, details = ''): Bytes {
  const link = location !== undefined && isRedirect(status) ? escapeHtml(location) : undefined;
  const explanation = link === undefined ? EXPLANATIONS[status] : `See <a href="${link}">${link}</a>.`;
  return [
    '<!DOCTYPE html>\n',
    `<html lang="en"><head>\n<title>${status} ${reasonPhrase(status)}</title>\n</head><body>\n`,
    `<h1>${reasonPhrase(status)}</h1>\n`,
    explanation === undefined ? '' : `<p>${explanation}</p>\n`,
    details,
    signature && `<hr>\n${signature}`,
    '</body></html>\n',
  ].join('');
}
