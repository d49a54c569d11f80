/** Reads `.htaccess` files with the overrides that the walk would give them. */
import type { Config } from '../../config/config.ts';
import type { Diagnostic } from '../../config/diagnostic.ts';
import { OVERRIDE_CLASSES } from '../../config/directive.ts';
import { findHtaccess, type Htaccess } from '../../config/htaccess.ts';
import { type HtaccessRights, NO_OVERRIDES } from '../../config/scope.ts';
import type { Section } from '../../config/section.ts';
import { checkDataFiles } from '../../directives/data-files.ts';
import { DiskError } from '../../disk/disk.ts';
import type { Bytes } from '../../text/bytes.ts';
import { folderOf, nameOf } from '../../text/path.ts';
import type { Findings } from './findings.ts';

export const EVERY_RIGHT: HtaccessRights = { ...NO_OVERRIDES, classes: OVERRIDE_CLASSES, directives: [] };

function unreadable(path: Bytes, { reason }: DiskError): Diagnostic {
  return { severity: 'error', code: 'unreadable-file', message: `cannot read ${path}: ${reason}`, place: undefined };
}

type Found = Htaccess | { path: Bytes; error: DiskError };

function report(found: Found, { environment }: Config, findings: Findings): Section | undefined {
  if ('error' in found) {
    findings.add(unreadable(found.path, found.error));
    return undefined;
  }
  for (const one of [...found.diagnostics, ...checkDataFiles(found.section, environment)]) findings.add(one);
  return found.section;
}

/** Reports the diagnostics of the first of `names` that is in `folder`. */
export function readFirstOf(
  config: Config,
  folder: Bytes,
  names: readonly Bytes[],
  rights: HtaccessRights,
  findings: Findings,
): Section | undefined {
  const found = findHtaccess(config.environment, folder, names, rights);
  return found && report(found, config, findings);
}

/** Reports the diagnostics of a file that has to be there. */
export function readNamed(
  config: Config,
  path: Bytes,
  rights: HtaccessRights,
  findings: Findings,
): Section | undefined {
  const found = findHtaccess(config.environment, folderOf(path), [nameOf(path)], rights);
  return report(found ?? { path, error: new DiskError('ENOENT') }, config, findings);
}
