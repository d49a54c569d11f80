/** The variables of the current item that its listing already knows. */
import { type Bytes, splitOnce, trim } from '../../../text/bytes.ts';
import { escapePath } from '../../../text/escape.ts';
import { folderOf, nameOf, withoutSlash } from '../../../text/path.ts';
import { compileStrftime } from '../../../text/strftime.ts';
import { type Branch, entryOf, type Item, pathOf } from '../branch.ts';
import { DEFAULT_THUMBNAIL, hrefOf, iconHrefOf, isImage, thumbnailHrefOf } from '../links.ts';
import type { Page } from '../page.ts';
import { EMPTY, html, plain, shownAs, size, time, type Variable, type Variables } from '../variable.ts';

const PERMISSIONS = 'rwxrwxrwx';

export const folderNameOf = ({ directory }: Branch): Bytes => nameOf(withoutSlash(directory.listing.path)) || '/';

export function fullNameOf({ entry, link, branch }: Item): Bytes {
  return link?.name ?? (entry ? withoutSlash(entry.name) : folderNameOf(branch));
}

export const isFolder = ({ entry, link }: Item): boolean => !link && entry?.kind !== 'file';

/** A folder has none, and a leading dot starts none. */
function extensionOf({ entry }: Item): Bytes {
  const dot = entry?.kind === 'file' ? entry.name.lastIndexOf('.') : -1;
  return entry && dot > 0 ? entry.name.slice(dot) : '';
}

function stemOf(item: Item): Bytes {
  const name = fullNameOf(item);
  return name.slice(0, name.length - extensionOf(item).length);
}

function modifiedOf({ item }: Page): number | undefined {
  const modified = entryOf(item)?.modified;
  return modified === undefined ? undefined : modified / 1000;
}

function serverPathOf({ item: { branch, entry } }: Page): Bytes | undefined {
  const { serverPath } = branch.directory;
  return serverPath && withoutSlash(serverPath + (entry?.name ?? ''));
}

function fileUrlOf(page: Page): Bytes | undefined {
  const path = serverPathOf(page);
  return path && `file://${escapePath(path)}`;
}

function permissionsOf({ item }: Page): Bytes | undefined {
  const mode = entryOf(item)?.file?.mode;
  if (mode === undefined || item.branch.directory.serverPath === undefined) return undefined;
  return (
    (isFolder(item) ? 'd' : '-') +
    PERMISSIONS.replace(/./g, (letter, at: number) => (mode & (0o400 >> at) ? letter : '-'))
  );
}

function altOf({ item }: Page): Bytes | undefined {
  const entry = entryOf(item);
  return entry?.alt ?? (entry?.icon === undefined ? item.branch.directory.listing.appearance.defaultAlt : undefined);
}

/** `2:16`, or `1:02:16`. */
export function formatDuration(seconds: number): Bytes {
  const whole = Math.round(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const pad = (value: number): string => String(value).padStart(2, '0');
  return `${hours > 0 ? `${hours}:${pad(minutes)}` : minutes}:${pad(whole % 60)}`;
}

export const MODIFIED = time(modifiedOf);
const SIZE = size(({ item }) => item.entry?.size);

const downloadTime = (kilobits: number): Variable => shownAs(SIZE, (bytes) => formatDuration(bytes / (kilobits * 128)));

export const ITEM_VARIABLES: Variables = {
  fullname: plain(({ item }) => fullNameOf(item)),
  name: plain(({ item }) => stemOf(item)),
  ext: plain(({ item }) => extensionOf(item)),
  href: plain((page) => hrefOf(page)),
  relurl: plain((page) => hrefOf(page)),
  relpath: plain(({ item }) => withoutSlash(pathOf(item))),
  directory: plain(({ item }) => folderNameOf(item.branch)),
  abspath: plain(serverPathOf),
  absurl: plain(fileUrlOf),

  kind: plain(({ item }) => (item.link ? undefined : isFolder(item) ? 'folder' : 'file')),
  isdir: plain(({ item }) => isFolder(item)),
  isimage: plain(({ item }) => isImage(item)),
  iscurrent: plain(({ item }) => item.link?.isCurrent ?? false),
  media: plain(({ item }) => trim(splitOnce(item.entry?.contentType ?? '', ';')[0])),
  description: html(({ item }) => entryOf(item)?.description),
  attr: plain(permissionsOf),

  icon_url: plain(iconHrefOf),
  icon: plain((page) => nameOf(iconHrefOf(page) ?? '')),
  image_dir: plain((page) => folderOf(iconHrefOf(page) ?? '')),
  alt: html(altOf),
  thumbnail: { read: (page) => thumbnailHrefOf(page, DEFAULT_THUMBNAIL), thumbnail: DEFAULT_THUMBNAIL },

  size: SIZE,
  bytes: plain(SIZE.read),
  // The unit is part of `size`, as with Art HTML Listing's "Dynamic" units.
  sizeunit: EMPTY,
  dwld1m: downloadTime(1024),
  dwld56k: downloadTime(56),

  time: MODIFIED,
  dateonly: shownAs(MODIFIED, compileStrftime('%Y-%m-%d')),
  timeonly: shownAs(MODIFIED, compileStrftime('%H:%M')),
  isotime: shownAs(MODIFIED, compileStrftime('%Y-%m-%dT%H:%M:%SZ', 'GMT')),
  epoch: shownAs(MODIFIED, (modified) => String(Math.floor(modified / 1000))),
  accessed: time(EMPTY.read),
  created: time(EMPTY.read),

  counter: plain(({ counter }) => Math.max(counter, 0)),
  lcounter: plain(({ item }) => item.index),
  mod2: plain(({ counter }) => counter % 2 === 0),
  level: plain(({ item }) => item.branch.level),
  real: plain(({ item }) => item.role === 'entry'),
  recurse: plain(({ item }) => item.role === 'recurse'),
  endrecurse: plain(({ item }) => item.role === 'endrecurse'),
  willrecurse: plain(({ item }) => item.inner !== undefined),
};
