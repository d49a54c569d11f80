/** The list of what exports have written to a folder. It alone gives the right to replace or remove a file. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { DiskError, type FileInfo } from '../../disk/disk.ts';
import { localDisk, nativePath } from '../../disk/local-disk.ts';
import { readWholeFile } from '../../disk/text-file.ts';
import { type Bytes, compareBytes } from '../../text/bytes.ts';
import { percentDecode } from '../../text/escape.ts';
import { escapeLink } from '../names.ts';
import { ExportError } from '../options.ts';

export const LEDGER_NAME = '.htindex-export';
export const LEDGER_HEADING = '# What htindex export wrote here. It replaces and removes nothing else.\n';

const MAX_LEDGER_BYTES = 500 * 1024 * 1024;
const LINE = /^(made|copy|folder) (\S+) (\d+) (-?\d+) (\S+)$/gm;
const CHUNK_BYTES = 256 * 1024;

export interface Written {
  readonly kind: 'made' | 'copy' | 'folder';
  /** Below the output folder. A folder's ends in a slash. */
  readonly path: Bytes;
  readonly digest: string;
  readonly size: number;
  /** In milliseconds since 1970. */
  readonly modified: number;
}

export const writtenFolder = (path: Bytes): Written => ({ kind: 'folder', path, digest: '-', size: 0, modified: 0 });

export const lineOf = ({ kind, digest, size, modified, path }: Written): Bytes =>
  `${kind} ${digest} ${size} ${modified} ${escapeLink(path)}\n`;

export function ledgerText(all: Iterable<Written>): Bytes {
  const sorted = Array.from(all).sort((a, b) => compareBytes(a.path, b.path));
  return LEDGER_HEADING + sorted.map(lineOf).join('');
}

export const staysInside = (path: Bytes): boolean => !/(^|\/)\.\.?(\/|$)|^\/|^$|\/\/|\0/.test(path);

/** A run that was cut short leaves several lines for one path. */
export function* parseLedger(text: Bytes): Generator<Written> {
  for (const [, kind, digest = '', size, modified, escaped = ''] of text.matchAll(LINE)) {
    const path = percentDecode(escaped);
    if (staysInside(path))
      yield { kind: kind as Written['kind'], path, digest, size: Number(size), modified: Number(modified) };
  }
}

/** Empty if there is none yet. */
export function readLedger(path: Bytes): Bytes {
  const info = localDisk.lstat(path);
  if (info instanceof DiskError && info.isMissing) return '';
  const text =
    info instanceof DiskError || info.kind === 'file' ? readWholeFile(localDisk, path, MAX_LEDGER_BYTES) : '';
  if (text instanceof DiskError) throw new ExportError(`cannot read ${path}: ${text.reason}`);
  if (!text.startsWith(LEDGER_HEADING)) throw new ExportError(`${path} is in the way, and no export wrote it`);
  return text;
}

export const stampOf = ({ size, modified }: FileInfo): Pick<Written, 'size' | 'modified'> => ({
  size,
  modified: Math.floor(modified / 1000),
});

export const hasStamp = (info: FileInfo, { size, modified }: Written): boolean =>
  info.size === size && stampOf(info).modified === modified;

export const newHash = (): ReturnType<typeof createHash> => createHash('sha256');

async function digestOf(path: Bytes): Promise<string> {
  const hash = newHash();
  for await (const chunk of fs.createReadStream(nativePath(path), { highWaterMark: CHUNK_BYTES }))
    hash.update(chunk as Buffer);
  return hash.digest('base64url');
}

/** Whether the file at `path` is still what was written. A checkout or a copy changes its date and nothing else. */
export async function isIntact(written: Written, path: Bytes, info: FileInfo): Promise<boolean> {
  if (written.kind === 'folder') return info.kind === 'directory';
  if (info.kind !== 'file' || info.size !== written.size) return false;
  return hasStamp(info, written) || (await digestOf(path).catch(() => undefined)) === written.digest;
}
