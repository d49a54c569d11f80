import { isUtf8 } from 'node:buffer';
import { constants } from 'node:fs';
import { inflateRawSync } from 'node:zlib';
import yauzl from 'yauzl';
import type { OpenFile } from '../../disk/disk.ts';
import { type Bytes, fromBuffer, fromUnicode, toUnicode } from '../../text/bytes.ts';
import { MAX_CONTENT_BYTES, type Member } from './member.ts';

const MADE_ON_UNIX = 3;
const LOCAL_HEADER = { bytes: 30, nameLengthAt: 26, extraLengthAt: 28 };
const MAX_TARGET_BYTES = 4096;

type Location = Pick<yauzl.Entry, 'relativeOffsetOfLocalHeader' | 'compressedSize' | 'uncompressedSize'>;

const isFromUnix = (entry: yauzl.Entry): boolean => entry.versionMadeBy >> 8 === MADE_ON_UNIX;

/** The format says CP437 unless a flag is set, but Unix tools store the bytes of the name as they are. */
function pathOf(entry: yauzl.Entry): Bytes {
  const { fileNameRaw, generalPurposeBitFlag, extraFields } = entry;
  if (isFromUnix(entry)) return fromBuffer(fileNameRaw);
  if (isUtf8(fileNameRaw)) return fromBuffer(fileNameRaw).replaceAll('\\', '/');
  return fromUnicode(yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false));
}

/** yauzl gives content only as a stream, and the pipeline reads an `.htaccess` without waiting. */
function readContent(archive: OpenFile, location: Location, isStored: boolean): Buffer | undefined {
  const { relativeOffsetOfLocalHeader: start, compressedSize, uncompressedSize } = location;
  if (Math.max(compressedSize, uncompressedSize) > MAX_CONTENT_BYTES) return undefined;
  try {
    const header = archive.readSync(start, LOCAL_HEADER.bytes);
    const skipped = header.readUInt16LE(LOCAL_HEADER.nameLengthAt) + header.readUInt16LE(LOCAL_HEADER.extraLengthAt);
    const packed = archive.readSync(start + LOCAL_HEADER.bytes + skipped, compressedSize);
    return isStored ? packed : inflateRawSync(packed, { maxOutputLength: uncompressedSize + 1 });
  } catch {
    return undefined;
  }
}

function contentOf(archive: OpenFile, entry: yauzl.Entry): Member['content'] {
  const { relativeOffsetOfLocalHeader, compressedSize, uncompressedSize } = entry;
  const location = { relativeOffsetOfLocalHeader, compressedSize, uncompressedSize };
  const isStored = entry.compressionMethod === 0;
  return entry.canDecodeFileData() ? () => readContent(archive, location, isStored) : undefined;
}

function memberOf(archive: OpenFile, entry: yauzl.Entry): Member {
  const path = pathOf(entry);
  const mode = isFromUnix(entry) ? entry.externalFileAttributes >>> 16 : 0o644;
  const content = contentOf(archive, entry);
  const isLink = (mode & constants.S_IFMT) === constants.S_IFLNK;
  const target = isLink && entry.uncompressedSize <= MAX_TARGET_BYTES ? content?.() : undefined;
  return {
    path,
    kind: path.endsWith('/') ? 'directory' : isLink ? 'link' : 'file',
    size: entry.uncompressedSize,
    modified: entry.getLastModDate().getTime() * 1000,
    mode,
    uid: 0,
    gid: 0,
    target: target && fromBuffer(target),
    content,
  };
}

export async function* readZip(path: Bytes, archive: OpenFile): AsyncIterable<Member> {
  // Decoding would also refuse the whole archive for one bad name.
  const zip = await yauzl.openPromise(toUnicode(path), { decodeStrings: false });
  for await (const entry of zip.eachEntry()) yield memberOf(archive, entry);
}
