import { type Bytes, splitOnce } from '../../text/bytes.ts';
import { escapePath, percentDecode } from '../../text/escape.ts';
import { folderOf, isAbsoluteUrl, mergeSlashes, removeDotSegments } from '../../text/path.ts';

/** Where on the site a link leads. */
export interface Target {
  /** Decoded and normalised. */
  readonly uri: Bytes;
  readonly query: Bytes | undefined;
  /** With its `#`, or empty. */
  readonly fragment: Bytes;
}

/** A link to another site, or within the page, works wherever the page is. */
export const worksAnywhere = (link: Bytes): boolean => /^($|#|\/\/)/.test(link) || isAbsoluteUrl(link);

/** `from` is the decoded URL path of what holds the link. Undefined if the link climbs out of the site. */
export function targetOf(link: Bytes, from: Bytes): Target | undefined {
  const [address, fragment] = splitOnce(link, '#');
  const [escaped, query] = splitOnce(address, '?');
  const path = percentDecode(escaped);
  const uri = removeDotSegments(mergeSlashes(path.startsWith('/') ? path : folderOf(from) + path));
  return uri === undefined ? undefined : { uri, query, fragment: fragment === undefined ? '' : `#${fragment}` };
}

export const requestTarget = ({ uri, query }: Target): Bytes =>
  escapePath(uri) + (query === undefined ? '' : `?${query}`);
