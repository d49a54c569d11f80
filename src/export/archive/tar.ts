import { pipeline } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createGunzip } from 'node:zlib';
import { extract, type Header } from 'tar-stream';
import type { OpenFile } from '../../disk/disk.ts';
import { fileBody } from '../../request/body.ts';
import { type Bytes, fromUnicode } from '../../text/bytes.ts';
import { nameOf } from '../../text/path.ts';
import { MAX_CONTENT_BYTES, type Member } from './member.ts';

const BLOCK_BYTES = 512;
const MAX_KEPT_FILE_BYTES = 1024 * 1024;
/** A compressed stream cannot be entered in the middle, so the files that shape a listing are kept as they pass. */
const SHAPES_A_LISTING = /^(\.ht|header|readme|descript\.ion$|file_id\.diz$)/i;

/** The library's types do not know these. The second admits the format from before POSIX. */
const READ_OPTIONS: object = { filenameEncoding: 'latin1', allowUnknownFormat: true };

const KINDS: Readonly<Partial<Record<Header['type'], Member['kind']>>> = {
  file: 'file',
  'contiguous-file': 'file',
  directory: 'directory',
  symlink: 'link',
  link: 'hard link',
};

function memberOf({ name, linkname, type, size, mtime, mode, uid, gid, pax }: Header): Member {
  // Unlike the plain fields, these arrive decoded.
  const { path, linkpath } = (pax ?? {}) as { readonly path?: string; readonly linkpath?: string };
  return {
    path: path ? fromUnicode(path) : name,
    target: linkpath ? fromUnicode(linkpath) : linkname || undefined,
    kind: KINDS[type] ?? 'other',
    modified: (mtime.getTime() || 0) * 1000,
    size,
    mode,
    uid,
    gid,
  };
}

const contentAt =
  (archive: OpenFile, start: number, size: number): Member['content'] =>
  () =>
    size > MAX_CONTENT_BYTES ? undefined : archive.readSync(start, size);

const isWorthKeeping = (path: Bytes, size: number, room: number): boolean =>
  size <= Math.min(room, MAX_KEPT_FILE_BYTES) && SHAPES_A_LISTING.test(nameOf(path));

export async function* readTar(archive: OpenFile, isCompressed: boolean): AsyncIterable<Member> {
  const entries = extract(READ_OPTIONS);
  const chunks = fileBody(archive).chunks();
  // The library's streams work with Node's, though their types differ.
  const sink = entries as unknown as NodeJS.WritableStream;
  // An error ends the loop below, which reports it.
  if (isCompressed) pipeline(chunks, createGunzip(), sink, () => undefined);
  else pipeline(chunks, sink, () => undefined);

  let room = MAX_CONTENT_BYTES;
  for await (const entry of entries) {
    const member = memberOf(entry.header);
    if (isCompressed && member.kind === 'file' && isWorthKeeping(member.path, member.size, room)) {
      const kept = await buffer(entry);
      room -= kept.length;
      yield { ...member, content: () => kept };
    } else {
      entry.resume();
      yield isCompressed ? member : { ...member, content: contentAt(archive, entry.offset + BLOCK_BYTES, member.size) };
    }
  }
}
