/** An `.htaccess` that has no effect, because no server opens it. */
import type { Server } from '../../../config/config.ts';
import { formatPlace } from '../../../config/diagnostic.ts';
import { structure } from '../../../config/structure.ts';
import { type Disk, DiskError, infoOf } from '../../../disk/disk.ts';
import { readTextFile } from '../../../disk/text-file.ts';
import { parseConfig } from '../../../parser/parse.ts';
import { overridesAt } from '../../../request/walk.ts';
import type { Bytes } from '../../../text/bytes.ts';
import { folderOf, nameOf } from '../../../text/path.ts';
import { lastLineOf } from '../lines.ts';
import { type Folder, waysTo } from '../mounts.ts';
import type { Survey } from '../visit.ts';

const MAX_BYTES = 1024 * 1024;

/** Why this server passes the file by, if it does. */
function obstacle(disk: Disk, server: Server, path: Bytes): Bytes | undefined {
  const folder = folderOf(path);
  const { rights, sections } = overridesAt(server, folder);
  if (!rights) {
    const line = lastLineOf(sections, 'AllowOverride');
    const cause = `AllowOverride None${line ? ` at ${formatPlace(line.place)}` : ''} holds for its folder`;
    return `${cause}; allow what it needs in a <Directory "${folder}">, or move its lines there`;
  }
  const names = server.settings.of(structure).accessFileNames;
  if (!names.includes(nameOf(path))) return `AccessFileName is "${names.join(' ')}"; rename the file`;
  const first = names.find((name) => infoOf(disk, folder + name));
  return first === nameOf(path) ? undefined : `${first ?? ''} beside it comes first in AccessFileName; join the two`;
}

/** Warns unless one of `servers` reads the file, or it holds only comments. */
export function checkFileIsRead({ config, findings }: Survey, servers: readonly Server[], path: Bytes): void {
  const { disk } = config.environment;
  const [reason, ...others] = servers.map((server) => obstacle(disk, server, path));
  if (reason === undefined || others.includes(undefined)) return;
  const text = readTextFile(disk, path, MAX_BYTES);
  if (text instanceof DiskError) return;
  const [node] = parseConfig(text);
  if (node)
    findings.warn({ source: { path, text }, node }, 'htaccess-never-read', `this file is never read: ${reason}`);
}

export function checkNeverRead(survey: Survey, { server, path }: Folder): void {
  for (const name of new Set([...server.settings.of(structure).accessFileNames, '.htaccess'])) {
    if (!infoOf(survey.config.environment.disk, path + name)) continue;
    const servers = waysTo(survey.mounts, path).map((way) => way.server);
    checkFileIsRead(survey, servers, path + name);
  }
}
