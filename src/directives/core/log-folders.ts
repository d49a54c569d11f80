import { type Config, serversOf } from '../../config/config.ts';
import type { Diagnostics } from '../../config/diagnostic.ts';
import { infoOf } from '../../disk/disk.ts';
import { folderOf } from '../../text/path.ts';
import { errorLogSettings } from './logging.ts';

/** Apache's configtest looks for the folder of each error log, though not for those of access logs. */
export function checkLogFolders(config: Config, diagnostics: Diagnostics): void {
  const { environment } = config;
  for (const target of new Set(serversOf(config).map((server) => server.settings.of(errorLogSettings).errorLog))) {
    if (target === undefined || /^(\||syslog(:|$))/.test(target)) continue;
    const folder = folderOf(environment.resolvePath(target));
    if (infoOf(environment.disk, folder)?.kind !== 'directory')
      diagnostics.error(undefined, 'missing-folder', `ErrorLog ${target}: there is no folder ${folder}`, target);
  }
}
