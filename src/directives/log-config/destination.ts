import { type Diagnostics, formatPlace, type Place } from '../../config/diagnostic.ts';
import type { Environment } from '../../config/environment.ts';
import { infoOf } from '../../disk/disk.ts';
import type { Bytes } from '../../text/bytes.ts';
import { folderOf } from '../../text/path.ts';

export interface Destination {
  /** A file, or a program after `|`. */
  readonly target: Bytes;
  readonly place: Place;
}

/** The code of an error that does not matter when the logs go to the terminal. */
export const LOG_FOLDER_MISSING = 'missing-folder';

/** Apache does not count this as a syntax error, so the place goes in the message. */
export function checkFolder({ target, place }: Destination, environment: Environment, diagnostics: Diagnostics): void {
  if (target.startsWith('|')) return;
  const folder = folderOf(environment.resolvePath(target));
  if (infoOf(environment.disk, folder)?.kind === 'directory') return;
  const message = `${formatPlace(place)}: the folder ${folder} of the log ${target} cannot be found`;
  diagnostics.error(undefined, LOG_FOLDER_MISSING, message, target);
}
