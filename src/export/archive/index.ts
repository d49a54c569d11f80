/** A zip or tar archive as a folder. */
import { type Disk, DiskError, type OpenFile } from '../../disk/disk.ts';
import { localDisk } from '../../disk/local-disk.ts';
import { type Bytes, fromBuffer, fromUnicode } from '../../text/bytes.ts';
import { ExportError, type Observer } from '../options.ts';
import type { Member } from './member.ts';
import { mount } from './mount.ts';
import { readTar } from './tar.ts';
import { Tree } from './tree.ts';
import { readZip } from './zip.ts';

const MAX_ENTRIES = 2_000_000;
const MEMBERS_PER_REPORT = 1000;
const TAR_MAGIC_AT = 257;

function membersOf(path: Bytes, archive: OpenFile): AsyncIterable<Member> {
  const start = fromBuffer(archive.readSync(0, 512));
  if (start.startsWith('ustar', TAR_MAGIC_AT)) return readTar(archive, false);
  if (start.startsWith('\x1f\x8b')) return readTar(archive, true);
  if (start.startsWith('PK') || /\.zip$/i.test(path)) return readZip(path, archive);
  if (/\.tar$/i.test(path)) return readTar(archive, false);
  throw new Error('it is no folder, and no .zip, .tar or .tar.gz archive; a configuration file goes after -f');
}

async function readTree(path: Bytes, archive: OpenFile, observer: Observer): Promise<Tree> {
  const tree = new Tree(archive.info.modified);
  let members = 0;
  for await (const member of membersOf(path, archive)) {
    if (!tree.add(member))
      observer.leftOut(`"${member.path.slice(0, 200)}" in ${path} is not listed: it has no safe place`);
    if (tree.size > MAX_ENTRIES) throw new Error(`it has more than ${MAX_ENTRIES} entries`);
    if (++members % MEMBERS_PER_REPORT === 0) observer.progress(`reading the archive: ${members} entries`);
  }
  return tree;
}

/** The local disk, where the archive at `path` is a folder. The archive stays open for as long as the process runs. */
export async function withArchive(path: Bytes, observer: Observer): Promise<Disk> {
  const archive = localDisk.open(path);
  if (archive instanceof DiskError) throw new ExportError(`cannot read ${path}: ${archive.reason}`);
  try {
    return mount(localDisk, path, await readTree(path, archive, observer));
  } catch (error) {
    throw new ExportError(`cannot read ${path}: ${fromUnicode((error as Error).message)}`);
  }
}
