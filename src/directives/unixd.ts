import { word } from '../config/args.ts';
import { DirectiveError } from '../config/diagnostic.ts';
import type { DirectiveContext } from '../config/directive.ts';
import { type Disk, DiskError } from '../disk/disk.ts';
import { readTextFile } from '../disk/text-file.ts';
import { defineModule } from '../request/module.ts';
import type { Bytes } from '../text/bytes.ts';
import { processSettings } from './core/process.ts';

type Database = 'passwd' | 'group';

/** systemd adds only these, and the passing accounts of its own services. */
const SYSTEMD_NAMES = ['root', 'nobody', 'nogroup'];

function hasOnlyFiles(disk: Disk, database: Database): boolean {
  const switches = readTextFile(disk, '/etc/nsswitch.conf');
  // macOS has a directory service, and no such file.
  if (switches instanceof DiskError) return process.platform === 'linux';
  const sources = new RegExp(`^${database}:([^#\n]*)`, 'm').exec(switches)?.[1] ?? '';
  return (sources.match(/\[.*?\]|\S+/g) ?? []).every((source) => /^(files|compat|systemd|\[.*)$/.test(source));
}

/** Node cannot look an account up without becoming it, so one that may come from LDAP or NIS is believed. */
function isSurelyMissing(disk: Disk, database: Database, name: Bytes): boolean {
  if (name.startsWith('#') || SYSTEMD_NAMES.includes(name)) return false;
  const entries = readTextFile(disk, `/etc/${database}`);
  if (entries instanceof DiskError) return false;
  const mayBeListed = entries.split('\n').some((line) => line.startsWith(`${name}:`) || line.startsWith('+'));
  return !mayBeListed && hasOnlyFiles(disk, database);
}

function checkAccount(kind: 'user' | 'group', name: Bytes, context: DirectiveContext): void {
  const { environment, diagnostics, statement } = context;
  if (!isSurelyMissing(environment.disk, kind === 'user' ? 'passwd' : 'group', name)) return;
  const message = `${statement.name}: there is no ${kind} "${name}" on this machine`;
  diagnostics.lack(statement.place, 'unknown-account', message, name);
}

/** mod_unixd: whom a server that was started as root becomes. */
export const unixd = defineModule({
  name: 'unixd',
  builtIn: true,
  directives: {
    User: processSettings.directive({
      args: [word('name|#id')],
      where: 'global',
      help: 'The user that the server becomes, if it was started as root.',
      apply: ([user], _, context) => {
        if (user === 'root' || user === '#0')
          throw new DirectiveError('serving as root is not allowed', { word: user });
        checkAccount('user', user, context);
        return { user };
      },
    }),
    Group: processSettings.directive({
      args: [word('name|#id')],
      where: 'global',
      help: 'The group that the server joins, if it was started as root.',
      apply: ([group], _, context) => {
        checkAccount('group', group, context);
        return { group };
      },
    }),
  },
});
