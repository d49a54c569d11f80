import { word } from '../../config/args.ts';
import { defineSettings } from '../../config/settings.ts';
import { DiskError } from '../../disk/disk.ts';
import { defineModule } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { accountFileReader, splitField } from '../authentication/account-files.ts';
import { type Credentials, passwordChecks, type PasswordVerdict } from '../authentication/providers.ts';
import { matchesDigest, matchesHash } from './verify.ts';

const userFileSettings = defineSettings<{ readonly path: Bytes | undefined }>({ defaults: { path: undefined } });

/** A line is `user:hash`, or from htdigest `user:realm:hash`. */
const readUserFile = accountFileReader('user', (name) => name, splitField);

function fail(request: Request, message: Bytes): PasswordVerdict {
  request.log('error', 'authn_file', message);
  return 'error';
}

const grantIf = (matches: boolean): PasswordVerdict => (matches ? 'granted' : 'wrong-password');

function checkHash(request: Request, { user, password }: Credentials, hash: Bytes): PasswordVerdict {
  const outcome = matchesHash(request.exchange, password, hash);
  if (outcome instanceof Error) return fail(request, `cannot check the password of ${user}: ${outcome.message}`);
  if (outcome === undefined) request.log('warn', 'authn_file', `the password of ${user} is not in a supported hash`);
  return grantIf(outcome === true);
}

function checkPassword(request: Request, credentials: Credentials): PasswordVerdict {
  const { path } = request.settings.of(userFileSettings);
  if (path === undefined) return fail(request, `no AuthUserFile is given for ${request.uri}`);
  const users = readUserFile(request, path);
  if (users instanceof DiskError) return fail(request, `cannot read the AuthUserFile ${path}: ${users.reason}`);
  const { user, password, digestRealm } = credentials;
  const line = users.get(user)?.find(([first]) => digestRealm === undefined || first === digestRealm);
  if (!line) return 'unknown-user';
  const [first, rest] = line;
  return digestRealm === undefined
    ? checkHash(request, credentials, first)
    : grantIf(matchesDigest(`${user}:${digestRealm}:${password}`, splitField(rest)[0]));
}

/** mod_authn_file: passwords in a file that htpasswd wrote. */
export const authnFile = defineModule({
  name: 'authn_file',
  directives: {
    AuthUserFile: userFileSettings.directive({
      args: [word('file')],
      override: 'AuthConfig',
      help: 'The file of user names and password hashes.',
      apply: ([path], _, { environment }) => ({ path: environment.resolvePath(path) }),
    }),
  },
  provides: [passwordChecks.provide('file', checkPassword)],
});
