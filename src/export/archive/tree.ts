/** The members of an archive as folders and files. No name and no link leads out of it. */
import { constants } from 'node:fs';
import { DiskError, type FileInfo } from '../../disk/disk.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Member } from './member.ts';

const MAX_LINKS = 40;
const MAX_NAME_BYTES = 255;
const MAX_PATH_BYTES = 2048;
/** No real disk has this number. */
const DEVICE = -1;
const TYPE_BITS = { file: constants.S_IFREG, directory: constants.S_IFDIR, link: constants.S_IFLNK, other: 0 };

export interface Node extends Pick<Member, 'target' | 'content'> {
  readonly info: FileInfo;
  readonly children: Map<Bytes, Node> | undefined;
}

const namesOf = (path: Bytes): Bytes[] => path.split('/').filter((name) => name !== '' && name !== '.');

const isUsable = (name: Bytes): boolean => name !== '..' && name.length <= MAX_NAME_BYTES && !name.includes('\0');

export class Tree {
  /** How many files and folders have been made. */
  size = 0;
  private readonly root: Node;
  /** Stands for the folders that the archive only implies. */
  private readonly implied: Member;

  constructor(modified: number) {
    this.implied = { path: '', kind: 'directory', size: 0, modified, mode: 0o755, uid: 0, gid: 0 };
    this.root = this.createNode(this.implied, 'directory');
  }

  /** False if the member has no place. As with tar, a leading slash is dropped, and the later of two names wins. */
  add(member: Member): boolean {
    const names = namesOf(member.path);
    if (member.path.length > MAX_PATH_BYTES || !names.every(isUsable)) return false;
    const name = names.pop();
    if (name === undefined) return member.kind === 'directory';
    const siblings = this.makeFolders(names);
    const below = siblings?.get(name)?.children;
    if (!siblings || (below && member.kind !== 'directory')) return false;
    const node = member.kind === 'hard link' ? this.linked(member) : this.createNode(member, member.kind, below);
    if (node) siblings.set(name, node);
    return node !== undefined;
  }

  find(path: Bytes, followsLastLink: boolean): Node | DiskError {
    const trail = [this.root];
    const ahead = namesOf(path).reverse();
    let links = 0;
    for (let name; (name = ahead.pop()) !== undefined;) {
      const children = trail.at(-1)?.children;
      if (!children) return new DiskError('ENOTDIR');
      const node = children.get(name);
      if (name === '..' && trail.length > 1) trail.pop();
      else if (!node) return new DiskError('ENOENT');
      else if (node.info.kind !== 'link' || (ahead.length === 0 && !followsLastLink)) trail.push(node);
      else if (!node.target || node.target.startsWith('/')) return new DiskError('ENOENT');
      else if (++links > MAX_LINKS || node.target.length > MAX_PATH_BYTES) return new DiskError('ELOOP');
      else ahead.push(...namesOf(node.target).reverse());
    }
    return trail.at(-1) ?? this.root;
  }

  private linked({ target = '' }: Member): Node | undefined {
    const node = this.find(target, false);
    return node instanceof DiskError || node.children ? undefined : node;
  }

  /** The contents of the last folder. Undefined if a file or a link is in the way. */
  private makeFolders(names: readonly Bytes[]): Node['children'] {
    let { children } = this.root;
    for (const name of names) {
      if (children && !children.has(name)) children.set(name, this.createNode(this.implied, 'directory'));
      children = children?.get(name)?.children;
    }
    return children;
  }

  private createNode(member: Member, kind: FileInfo['kind'], children?: Node['children']): Node {
    const { size, modified, uid, gid, target, content } = member;
    const mode = TYPE_BITS[kind] | (member.mode & 0o7777);
    return {
      info: { kind, size, modified, changed: 0, device: DEVICE, inode: ++this.size, mode, uid, gid },
      children: kind === 'directory' ? (children ?? new Map()) : undefined,
      target,
      content,
    };
  }
}
