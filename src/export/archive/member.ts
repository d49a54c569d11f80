import type { FileInfo } from '../../disk/disk.ts';
import type { Bytes } from '../../text/bytes.ts';

/** Nothing is unpacked to the disk, so whatever is read of an archive is held in memory. */
export const MAX_CONTENT_BYTES = 64 * 1024 * 1024;

/** An entry as the archive states it. Nothing in it is checked yet. */
export interface Member extends Pick<FileInfo, 'size' | 'modified' | 'mode' | 'uid' | 'gid'> {
  readonly path: Bytes;
  readonly kind: FileInfo['kind'] | 'hard link';
  /** Where a link leads. */
  readonly target?: Bytes | undefined;
  /** Gives undefined if the content cannot be had. */
  readonly content?: (() => Buffer | undefined) | undefined;
}
