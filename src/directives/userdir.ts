import { raw } from '../config/args.ts';
import { DirectiveError } from '../config/diagnostic.ts';
import { append } from '../config/growing.ts';
import { defineSettings } from '../config/settings.ts';
import { homeOf } from '../disk/accounts.ts';
import { infoOf } from '../disk/disk.ts';
import { splitWords } from '../parser/words.ts';
import { defineModule } from '../request/module.ts';
import type { Named } from '../request/precedents.ts';
import type { Request } from '../request/request.ts';
import type { Status } from '../request/status.ts';
import { type Bytes, lowerCase, splitOnce } from '../text/bytes.ts';
import { normalizePath } from '../text/path.ts';

interface UserdirSettings {
  readonly patterns: readonly Bytes[];
  readonly enabledByDefault: boolean;
  /** Both in lower case. */
  readonly enabledUsers: readonly Bytes[];
  readonly disabledUsers: readonly Bytes[];
}

const userdirSettings = defineSettings<UserdirSettings>({
  defaults: { patterns: [], enabledByDefault: true, enabledUsers: [], disabledUsers: [] },
  // Any UserDir line in a virtual host drops both of the main server's lists.
  merge: (_, { enabledUsers = [], disabledUsers = [] }) => ({ enabledUsers, disabledUsers }),
});

function isEnabled(user: Bytes, { enabledByDefault, enabledUsers, disabledUsers }: UserdirSettings): boolean {
  const name = lowerCase(user);
  return !disabledUsers.includes(name) && (enabledByDefault || enabledUsers.includes(name));
}

/** Whatever the manual says, what follows the `*` is dropped, and a URL without one is a folder in the user's home. */
function urlFor(pattern: Bytes, user: Bytes, rest: Bytes): Bytes | undefined {
  const [before, after] = splitOnce(pattern, '*');
  const isUrl = after !== undefined && before.includes(':') && !before.startsWith('/');
  // Apache does not escape the decoded path again.
  return isUrl ? before + user + rest : undefined;
}

function folderFor(request: Request, pattern: Bytes, user: Bytes): Bytes | undefined {
  const [before, after] = splitOnce(pattern, '*');
  if (pattern.startsWith('/') || after === '')
    return after === undefined ? `${pattern}/${user}` : before + user + after;
  const home = homeOf(request.site.disk, user);
  return home ? `${home}/${after ?? pattern}` : undefined;
}

const namesUser = ({ uri }: Named): boolean => uri.startsWith('/~');

function translate(request: Request): 'done' | Status | undefined {
  if (!request.ask(namesUser, undefined)) return undefined;
  const settings = request.server.settings.of(userdirSettings);
  const [user] = splitOnce(request.uri.slice(2), '/');
  if (/^\.{0,2}$/.test(user) || !isEnabled(user, settings)) return undefined;
  const rest = request.uri.slice(2 + user.length);
  for (const [index, pattern] of settings.patterns.entries()) {
    const url = urlFor(pattern, user, rest);
    if (url !== undefined) {
      request.headersOut.set('Location', url);
      return 302;
    }
    const folder = folderFor(request, pattern, user);
    // The last pattern is used even if its folder is missing.
    if (folder === undefined || (index < settings.patterns.length - 1 && !infoOf(request.site.disk, folder))) continue;
    request.filename = normalizePath(folder + rest);
    request.context = { prefix: `/~${user}`, root: folder };
    request.notes.set('mod_userdir_user', user);
    return 'done';
  }
  return undefined;
}

function readUserDir(words: readonly Bytes[], current: Partial<UserdirSettings>): Partial<UserdirSettings> {
  const [keyword, ...users] = words.map(lowerCase);
  if (!keyword) throw new DirectiveError('a folder, "enabled" or "disabled" is missing', { code: 'argument-count' });
  if (!/^(en|dis)abled?$/.test(keyword)) return { patterns: words };
  const enables = keyword.startsWith('en');
  if (users.length === 0) return { enabledByDefault: enables };
  const list = enables ? 'enabledUsers' : 'disabledUsers';
  return { [list]: append(current[list], users) };
}

/** mod_userdir: `/~name/` leads to a folder of that user's. */
export const userdir = defineModule({
  name: 'userdir',
  directives: {
    UserDir: userdirSettings.directive({
      args: [raw('pattern ... | enabled|disabled [user ...]')],
      where: 'server',
      help: 'Where /~name/ leads, or for which users it does.',
      apply: ([text], current) => readUserDir(splitWords(text), current),
    }),
  },
  hooks: { translate },
});
