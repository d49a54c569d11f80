/** The functions and operators that look straight at the disk, past every access rule. */
import { DiskError, type FileInfo, infoOf } from '../../disk/disk.ts';
import { readWholeFile } from '../../disk/text-file.ts';
import { type Bytes, splitOnce } from '../../text/bytes.ts';
import type { TextFunction } from './functions.ts';
import type { UnaryOperator } from './operators.ts';
import { EvaluationError, type Run } from './run.ts';

const MAX_FILE_BYTES = 10 * 1024 * 1024;

const stat = (path: Bytes, { request }: Run): FileInfo | undefined => infoOf(request.site.disk, path);

function sizeOf(path: Bytes, run: Run): number {
  const info = stat(path, run);
  return info?.kind === 'file' ? info.size : 0;
}

function contentOf(path: Bytes, { request }: Run): Bytes {
  const text = readWholeFile(request.site.disk, path, MAX_FILE_BYTES);
  if (text instanceof DiskError) throw new EvaluationError(`cannot read ${path}: ${text.reason}`);
  return splitOnce(text, '\0')[0];
}

function lstat(path: Bytes, { request }: Run): FileInfo | undefined {
  const info = request.site.disk.lstat(path);
  return info instanceof DiskError ? undefined : info;
}

const isLink: UnaryOperator = (path, run) => lstat(path, run)?.kind === 'link';

export const FILE_FUNCTIONS = new Map<Bytes, TextFunction>([
  ['file', contentOf],
  ['filesize', (path, run) => String(sizeOf(path, run))],
]);

export const FILE_OPERATORS = new Map<Bytes, UnaryOperator>([
  ['-d', (path, run) => stat(path, run)?.kind === 'directory'],
  ['-e', (path, run) => stat(path, run) !== undefined],
  ['-f', (path, run) => stat(path, run)?.kind === 'file'],
  ['-s', (path, run) => sizeOf(path, run) > 0],
  ['-L', isLink],
  ['-h', isLink],
  ['-x', (path, run) => ((lstat(path, run)?.mode ?? 0) & 0o111) !== 0],
]);
