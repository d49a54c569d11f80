import type { Config } from '../../config/config.ts';
import { errorLogSettings } from '../../directives/core/logging.ts';
import { processSettings } from '../../directives/core/process.ts';
import { type Disk, DiskError } from '../../disk/disk.ts';
import { readTextFile } from '../../disk/text-file.ts';
import { coreSettings } from '../../request/core-settings.ts';
import { isRoot } from '../../server/privileges.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';

function idOf(name: Bytes, disk: Disk, database: Bytes): Bytes | undefined {
  if (name.startsWith('#')) return name.slice(1);
  const text = readTextFile(disk, database);
  const rows = text instanceof DiskError ? [] : text.split('\n').map((line) => line.split(':'));
  return rows.find(([first]) => first === name)?.[2];
}

function accountLine(label: string, name: Bytes | undefined, disk: Disk, database: Bytes): Bytes[] {
  if (name === undefined) return [];
  return [`${label}: name="${name}" id=${idOf(name, disk, database) ?? '?'}${isRoot() ? '' : ' not_used'}`];
}

export function dumpRunSettings({ environment, mainServer: { settings } }: Config): Bytes[] {
  const { serverRoot, parameters, definitions, disk } = environment;
  const { documentRoot = 'htdocs' } = settings.of(coreSettings);
  const { errorLog = '/dev/stderr' } = settings.of(errorLogSettings);
  const { pidFile, user, group } = settings.of(processSettings);
  const defined = Array.from(parameters, (name) => [name, definitions.get(lowerCase(name)) ?? []].flat().join('='));
  return [
    `ServerRoot: "${serverRoot}"`,
    `Main DocumentRoot: "${environment.resolvePath(documentRoot)}"`,
    `Main ErrorLog: "${errorLog.startsWith('|') ? errorLog : environment.resolvePath(errorLog)}"`,
    ...(pidFile === undefined ? [] : [`PidFile: "${pidFile}"`]),
    ...defined.map((definition) => `Define: ${definition}`),
    ...accountLine('User', user, disk, '/etc/passwd'),
    ...accountLine('Group', group, disk, '/etc/group'),
  ];
}
