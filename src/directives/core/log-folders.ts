import { type Config, serversOf } from '../../config/config.ts';
import type { Diagnostics } from '../../config/diagnostic.ts';
import { equalsIgnoringCase } from '../../text/bytes.ts';
import { checkFolder } from '../log-config/destination.ts';
import { errorLogSettings } from './logging.ts';

/** Each error log needs its folder. Apache looks only after every line is applied. */
export function checkLogFolders(config: Config, diagnostics: Diagnostics): void {
  const { environment } = config;
  for (const { section } of serversOf(config)) {
    const target = section.settings.own(errorLogSettings).errorLog;
    const line = section.directives.findLast(({ statement }) => equalsIgnoringCase(statement.name, 'ErrorLog'));
    if (target !== undefined && line) checkFolder({ target, place: line.statement.place }, environment, diagnostics);
  }
}
