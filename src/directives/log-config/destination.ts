import type { Diagnostic, Diagnostics, Place } from '../../config/diagnostic.ts';
import type { Environment } from '../../config/environment.ts';
import { infoOf } from '../../disk/disk.ts';
import type { Bytes } from '../../text/bytes.ts';
import { folderOf } from '../../text/path.ts';

export interface Destination {
  /** A file, or a program after `|`. */
  readonly target: Bytes;
  readonly place: Place;
}

/** Such an error does not matter where no log file is opened. A missing root, unlike it, has a line to blame. */
export const lacksLogFolder = ({ code, place }: Diagnostic): boolean => code === 'missing-folder' && !place;

/** Apache does not count this as a syntax error. */
export function checkFolder({ target, place }: Destination, environment: Environment, diagnostics: Diagnostics): void {
  if (target.startsWith('|')) return;
  const folder = folderOf(environment.resolvePath(target));
  if (infoOf(environment.disk, folder)?.kind === 'directory') return;
  diagnostics.lack(place, 'missing-folder', `the folder ${folder} of the log ${target} cannot be found`, target);
}
