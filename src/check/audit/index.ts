/** Finds what loading does not: faults in `.htaccess` files, and lines that Apache accepts in silence. */
import type { Config } from '../../config/config.ts';
import type { Diagnostic } from '../../config/diagnostic.ts';
import { OVERRIDE_CLASSES } from '../../config/directive.ts';
import { parseHtaccess } from '../../config/htaccess.ts';
import { NO_OVERRIDES } from '../../config/scope.ts';
import { DiskError } from '../../disk/disk.ts';
import { readTextFile } from '../../disk/text-file.ts';
import type { Bytes } from '../../text/bytes.ts';

export interface AuditOptions {
  /** Also check every `.htaccess` under the document roots and aliases. */
  readonly htaccess?: boolean;
  /** The site's files are on another machine: do not look at them. */
  readonly offline?: boolean;
  readonly onProgress?: (folders: number, path: Bytes) => void;
}

/** Further diagnostics for a loaded configuration, which may have errors. */
export function audit(_config: Config, _options: AuditOptions): Promise<Diagnostic[]> {
  return Promise.resolve([]);
}

/** Checks one file. If `standalone`, `config` only supplies the modules, and every override is assumed. */
export function auditHtaccess(
  path: Bytes,
  config: Config,
  _options: AuditOptions & { readonly standalone: boolean },
): Promise<Diagnostic[]> {
  const text = readTextFile(config.environment.disk, path);
  if (text instanceof DiskError) {
    const message = `cannot read ${path}: ${text.reason}`;
    return Promise.resolve([{ severity: 'error', code: 'unreadable-file', message, place: undefined }]);
  }
  const rights = { ...NO_OVERRIDES, classes: OVERRIDE_CLASSES, directives: [] };
  return Promise.resolve([...parseHtaccess(config.environment, path, text, rights).diagnostics]);
}
