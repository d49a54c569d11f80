/** Lets the pipeline run where the site's files are not. */
import { type Config, onDisk } from '../../config/config.ts';
import { type Disk, DiskError, type FileInfo } from '../../disk/disk.ts';
import { emptyDisk } from '../../disk/empty-disk.ts';
import type { Bytes } from '../../text/bytes.ts';
import { withSlash } from '../../text/path.ts';

const MISSING = new DiskError('ENOENT');
const FOLDER: FileInfo = {
  kind: 'directory',
  ...{ size: 0, modified: 0, changed: 0, device: 0, inode: 0, mode: 0o755, uid: 0, gid: 0 },
};

/** The configuration on a disk that holds these folders, and no file. */
export function onSkeleton(config: Config, folders: readonly Bytes[]): Config {
  const stat: Disk['stat'] = (path) => (folders.some((one) => one.startsWith(withSlash(path))) ? FOLDER : MISSING);
  return onDisk(config, { ...emptyDisk, stat, lstat: stat, list: () => [] });
}
