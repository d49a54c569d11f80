import { word } from '../config/args.ts';
import type { DirectiveContext } from '../config/directive.ts';
import { defineSettings } from '../config/settings.ts';
import { DiskError } from '../disk/disk.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import { type Bytes, lowerCase, trim } from '../text/bytes.ts';
import { accountFileReader } from './authentication/account-files.ts';
import { nameList, splitNames } from './authz-core/names.ts';
import { grantIf, requirements, type Test, unsupportedRequirement, type Verdict } from './authz-core/rules.ts';

const groupFileSettings = defineSettings<{ readonly path: Bytes | undefined }>({ defaults: { path: undefined } });

/** Letter case counts in the name of a user, and not in that of a group. */
const readGroupFile = accountFileReader(
  'group',
  (group) => lowerCase(trim(group)),
  (members) => new Set(splitNames(members)),
);

function deny(request: Request, message: Bytes): Verdict {
  request.log('error', 'authz_groupfile', message);
  return 'denied';
}

function checkMembership(request: Request, user: Bytes, wanted: readonly Bytes[]): Verdict {
  const { path } = request.settings.of(groupFileSettings);
  if (path === undefined) return deny(request, `no AuthGroupFile is given for ${request.uri}`);
  const groups = readGroupFile(request, path);
  if (groups instanceof DiskError) return deny(request, `cannot read the AuthGroupFile ${path}: ${groups.reason}`);
  return grantIf(wanted.some((group) => groups.get(lowerCase(group))?.some((members) => members.has(user))));
}

function requireGroup(rawArgs: Bytes, context: DirectiveContext): Test {
  const groupsFor = nameList(rawArgs, context);
  return (request) =>
    request.user === undefined ? 'needs-user' : checkMembership(request, request.user, groupsFor(request));
}

/** mod_authz_groupfile: `Require` by the groups in a file. */
export const authzGroupfile = defineModule({
  name: 'authz_groupfile',
  directives: {
    AuthGroupFile: groupFileSettings.directive({
      args: [word('file')],
      override: 'AuthConfig',
      help: 'The file of groups and their members.',
      apply: ([path], _, { environment }) => ({ path: environment.resolvePath(path) }),
    }),
  },
  provides: [
    requirements.provide('group', requireGroup),
    // It rests on mod_authz_owner.
    requirements.provide('file-group', unsupportedRequirement('file-group')),
  ],
});
