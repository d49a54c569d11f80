import { type Disk, DiskError, type FileInfo, type OpenFile } from '../../disk/disk.ts';
import type { Bytes } from '../../text/bytes.ts';
import { hasPathPrefix } from '../../text/path.ts';
import type { Node, Tree } from './tree.ts';

const NOTHING = Buffer.alloc(0);

const infoOf = (node: Node | DiskError): FileInfo | DiskError => (node instanceof DiskError ? node : node.info);

function namesIn(node: Node | DiskError): Bytes[] | DiskError {
  if (node instanceof DiskError) return node;
  return node.children ? Array.from(node.children.keys()) : new DiskError('ENOTDIR');
}

/** What cannot be had is unreadable and not missing, so that an `.htaccess` like that closes its folder. */
function open(node: Node | DiskError): OpenFile | DiskError {
  if (node instanceof DiskError) return node;
  const { info } = node;
  const content = info.kind === 'file' ? node.content?.() : NOTHING;
  if (!content || (info.kind === 'file' && content.length !== info.size)) return new DiskError('EACCES');
  const readSync = (position: number, length: number): Buffer => content.subarray(position, position + length);
  return {
    info,
    readSync,
    read: (position, length) => Promise.resolve(readSync(position, length)),
    close: () => undefined,
  };
}

/** `disk`, with `tree` as the folder at `place`. */
export function mount(disk: Disk, place: Bytes, tree: Tree): Disk {
  const find = (path: Bytes, followsLastLink = true): Node | DiskError =>
    tree.find(path.slice(place.length), followsLastLink || path.endsWith('/'));
  const isInside = (path: Bytes): boolean => hasPathPrefix(path, place);
  return {
    stat: (path) => (isInside(path) ? infoOf(find(path)) : disk.stat(path)),
    lstat: (path) => (isInside(path) ? infoOf(find(path, false)) : disk.lstat(path)),
    list: (path) => (isInside(path) ? namesIn(find(path)) : disk.list(path)),
    listInBackground: (path) => (isInside(path) ? Promise.resolve(namesIn(find(path))) : disk.listInBackground(path)),
    open: (path) => (isInside(path) ? open(find(path)) : disk.open(path)),
  };
}
