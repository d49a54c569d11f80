import { type Config, serversOf } from '../../config/config.ts';
import type { Diagnostics } from '../../config/diagnostic.ts';
import { infoOf } from '../../disk/disk.ts';
import { equalsIgnoringCase } from '../../text/bytes.ts';
import { folderOf } from '../../text/path.ts';
import { errorLogSettings } from './logging.ts';

/** Each error log needs its folder. Apache looks only after every line is applied. */
export function checkLogFolders(config: Config, diagnostics: Diagnostics): void {
  const { environment } = config;
  for (const { section } of serversOf(config)) {
    const target = section.settings.own(errorLogSettings).errorLog;
    if (target === undefined || target.startsWith('|')) continue;
    const folder = folderOf(environment.resolvePath(target));
    if (infoOf(environment.disk, folder)?.kind === 'directory') continue;
    const line = section.directives.findLast(({ statement }) => equalsIgnoringCase(statement.name, 'ErrorLog'));
    const message = `ErrorLog ${target}: there is no folder ${folder}`;
    diagnostics.lack(line?.statement.place, 'missing-folder', message, target);
  }
}
