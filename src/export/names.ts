/** What things are called in the output folder. All paths here are relative, and a folder's is empty or ends in a slash. */
import { createHash } from 'node:crypto';
import { FORMATS } from '../render/formats/index.ts';
import type { Bytes } from '../text/bytes.ts';
import { percentEncode } from '../text/escape.ts';
import type { PageFormat } from './options.ts';

/** Some hosts drop what starts with a dot or an underscore. */
export const ASSET_FOLDER = 'htindex-assets/';

const extensionOf = (format: PageFormat): string => (format === 'html' ? 'html' : FORMATS[format].extension);

export const pageName = (format: PageFormat, number = 1): Bytes =>
  `index${number === 1 ? '' : `-${number}`}.${extensionOf(format)}`;

/** The hash of `url` keeps apart assets of the same name. */
export function assetPath(url: Bytes, name: Bytes, extension: string): Bytes {
  const stem = name.replace(/\.[^.]*$/, '').replace(/^[._]|[^\w.-]+/g, '-');
  const hash = createHash('sha256').update(url, 'latin1').digest('hex').slice(0, 12);
  return `${ASSET_FOLDER}${stem.slice(0, 40)}-${hash}.${extension}`;
}

/** Escapes more than Apache does, so that the result is safe between any quotes and on any host. */
export const escapeLink = (path: Bytes): Bytes => percentEncode(path, /[^\w\-.~/]/g);

/** The link from a page in `folder` to `path`. It also serves for two absolute paths. */
export function relativeLink(folder: Bytes, path: Bytes): Bytes {
  const from = folder.split('/').slice(0, -1);
  const to = path.split('/');
  let shared = 0;
  while (shared < from.length && shared < to.length - 1 && from[shared] === to[shared]) shared++;
  return '../'.repeat(from.length - shared) + escapeLink(to.slice(shared).join('/'));
}
