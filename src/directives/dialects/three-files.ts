/** Apache 1.3 reads `srm.conf` and `access.conf` after `httpd.conf`, without being asked. */
import { word } from '../../config/args.ts';
import { readingDirective, type ReadingDirective } from '../../config/directive.ts';
import type { Environment } from '../../config/environment.ts';
import { surroundings } from '../../config/surroundings.ts';
import { DiskError } from '../../disk/disk.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Layer } from './layer.ts';

const USUAL_FILES = { resources: 'conf/srm.conf', access: 'conf/access.conf' };

type Role = keyof typeof USUAL_FILES;

const createChoices = (): Partial<Record<Role, Bytes>> => ({});

/** A usual file may be missing. One that is named, or that cannot be read, may hold rules of access, and may not. */
function laterFiles(environment: Environment): Bytes[] {
  return (['resources', 'access'] as const).flatMap((role) => {
    const chosen = environment.shared(createChoices)[role];
    const path = environment.resolvePath(chosen ?? USUAL_FILES[role]);
    const info = environment.disk.stat(path);
    return chosen === undefined && info instanceof DiskError && info.isMissing ? [] : [path];
  });
}

/** In a virtual host the file is read for that host, as if it were included. */
function choice(role: Role): ReadingDirective {
  return readingDirective({
    args: [word('path')],
    where: 'server',
    help: `The file to read in place of ${USUAL_FILES[role]}.`,
    read: ([path], { environment, reader, place }) => {
      if (reader.isInSection) return reader.readFile(environment.resolvePath(path), place);
      environment.shared(createChoices)[role] = path;
      return undefined;
    },
  });
}

export const threeFiles: Layer = {
  adds: { ResourceConfig: choice('resources'), AccessConfig: choice('access') },
  patches: {
    core: (module) => ({
      ...module,
      provides: [...(module.provides ?? []), surroundings.provide('three files', { laterFiles })],
    }),
  },
};
