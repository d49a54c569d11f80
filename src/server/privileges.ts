import { processSettings } from '../directives/core/process.ts';
import type { Config } from '../config/config.ts';
import { StartError } from '../request/module.ts';
import { type Bytes, toUnicode } from '../text/bytes.ts';

/** Node has it on POSIX systems; its type definitions do not. */
interface WithInitgroups {
  initgroups(user: string | number, extraGroup: string | number): void;
}

const idOf = (name: Bytes): string | number => (name.startsWith('#') ? Number(name.slice(1)) : toUnicode(name));

export const isRoot = (): boolean => process.getuid?.() === 0;

function attempt(what: Bytes, change: () => void): void {
  try {
    change();
  } catch (error) {
    throw new StartError(`cannot become ${what}: ${(error as Error).message}`);
  }
}

/** Becomes `User` and `Group`, if the process is root and the configuration names a user. */
export function dropPrivileges(config: Config): void {
  const { user, group } = config.mainServer.settings.of(processSettings);
  if (!isRoot() || user === undefined) return;
  if (group === undefined) throw new StartError(`User ${user} needs a Group too, or the server would keep root's`);
  attempt(`Group ${group}`, () => process.setgid?.(idOf(group)));
  attempt(`User ${user}`, () => {
    // A bare number need not be in the user database, and so has no further groups.
    if (user.startsWith('#')) process.setgroups?.([idOf(group)]);
    else (process as unknown as WithInitgroups).initgroups(idOf(user), idOf(group));
    process.setuid?.(idOf(user));
  });
}
