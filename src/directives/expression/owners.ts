/** The names of users and groups. Node has no lookup by number, so only the local files are read. */
import { readTextFile } from '../../disk/text-file.ts';
import type { Site } from '../../request/site.ts';
import type { Bytes } from '../../text/bytes.ts';

const nameIn =
  (path: Bytes) =>
  ({ disk }: Site, id: number): Bytes | undefined => {
    const text = readTextFile(disk, path);
    return typeof text === 'string' ? new RegExp(`^([^:\n]+):[^:\n]*:${id}:`, 'm').exec(text)?.[1] : undefined;
  };

export const userName = nameIn('/etc/passwd');
export const groupName = nameIn('/etc/group');
