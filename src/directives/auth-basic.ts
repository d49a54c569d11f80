import { flag, many, oneOf, optional, word } from '../config/args.ts';
import { append } from '../config/growing.ts';
import { defineSettings } from '../config/settings.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import type { Status } from '../request/status.ts';
import { equalsIgnoringCase } from '../text/bytes.ts';
import { formatBasicHeader, parseBasicHeader } from './authentication/basic-header.ts';
import {
  type Credentials,
  findProvider,
  passwordChecks,
  type PasswordVerdict,
  type Provider,
} from './authentication/providers.ts';
import { schemes } from './authentication/schemes.ts';
import { authTypeOf, realmOf } from './authentication/settings.ts';
import { type StringExpression, stringExpression } from './expression/index.ts';

interface BasicSettings {
  /** Unset, it is `file`. */
  readonly providers: readonly Provider[] | undefined;
  readonly isAuthoritative: boolean;
  readonly usesDigests: boolean;
  readonly fake: { readonly user: StringExpression; readonly password: StringExpression } | undefined;
}

const basicSettings = defineSettings<BasicSettings>({
  defaults: { providers: undefined, isAuthoritative: true, usesDigests: false, fake: undefined },
});

function challenge(request: Request): Status {
  request.errorHeadersOut.set('WWW-Authenticate', `Basic realm="${realmOf(request) ?? ''}"`);
  return 401;
}

/** The first provider that knows the user decides. */
function askProviders(request: Request, credentials: Credentials): PasswordVerdict {
  const { modules } = request.site.config.environment;
  const { providers = [{ name: 'file', check: modules.entries(passwordChecks).get('file') }] } =
    request.settings.of(basicSettings);
  for (const { name, check } of providers) {
    if (!check) request.log('error', 'auth_basic', `AuthBasicProvider ${name} needs a module that is not loaded`);
    const verdict = check?.(request, credentials) ?? 'error';
    if (verdict !== 'unknown-user') return verdict;
  }
  return 'unknown-user';
}

function checkCredentials(request: Request, credentials: Credentials): Status | undefined {
  const { user } = credentials;
  // Even a user who fails is named in the access log.
  request.user = user;
  const verdict = askProviders(request, credentials);
  if (verdict === 'granted') return undefined;
  if (verdict === 'error') return 500;
  if (verdict === 'wrong-password') {
    // Tools such as fail2ban look for these words.
    return request.fail(
      challenge(request),
      'auth_basic',
      `user ${user}: authentication failure for "${request.uri}": Password Mismatch`,
    );
  }
  return request.settings.of(basicSettings).isAuthoritative
    ? request.fail(challenge(request), 'auth_basic', `user ${user} not found: ${request.uri}`)
    : request.fail(500, 'auth_basic', `AuthBasicAuthoritative is Off, and no other module knows the user ${user}`);
}

function logIn(request: Request): Status | undefined {
  const { providers, usesDigests } = request.settings.of(basicSettings);
  const unsupported = providers?.find(({ check }) => !check);
  if (unsupported) {
    const message = `AuthBasicProvider ${unsupported.name} is not supported, so ${request.uri} is refused`;
    return request.fail(501, 'auth_basic', message);
  }
  const realm = realmOf(request);
  if (realm === undefined) return request.fail(500, 'auth_basic', `AuthType Basic needs an AuthName: ${request.uri}`);
  request.authType = authTypeOf(request);
  const credentials = parseBasicHeader(request.headersIn.get('Authorization'));
  if (!credentials) return challenge(request);
  return checkCredentials(request, { ...credentials, digestRealm: usesDigests ? realm : undefined });
}

function fakeCredentials(request: Request): undefined {
  const { fake } = request.settings.of(basicSettings);
  if (!fake) return;
  const [user, password] = [fake.user(request), fake.password(request)];
  if (user === '' || password === '') request.headersIn.delete('Authorization');
  else request.headersIn.set('Authorization', formatBasicHeader({ user, password }));
}

/** mod_auth_basic: logging in with a name and a password. */
export const authBasic = defineModule({
  name: 'auth_basic',
  directives: {
    AuthBasicProvider: basicSettings.directive({
      args: [many(word('provider'))],
      override: 'AuthConfig',
      help: 'Where to look for the user, in order.',
      apply: ([names], { providers }, context) => ({
        providers: append(
          providers,
          names.map((name) => findProvider(name, context)),
        ),
      }),
    }),
    AuthBasicAuthoritative: basicSettings.directive({
      args: [flag],
      override: 'AuthConfig',
      help: 'Off leaves an unknown user to other modules; as there are none, that request fails.',
      apply: ([isAuthoritative]) => ({ isAuthoritative }),
    }),
    AuthBasicFake: basicSettings.directive({
      args: [word('off|user'), optional(word('password'))],
      override: 'AuthConfig',
      help: 'Replace the Authorization header that scripts see.',
      apply: ([user, password = 'password'], _, context) => ({
        fake: equalsIgnoringCase(user, 'off')
          ? undefined
          : { user: stringExpression(user, context), password: stringExpression(password, context) },
      }),
    }),
    AuthBasicUseDigestAlgorithm: basicSettings.directive({
      args: [oneOf({ MD5: true, Off: false })],
      override: 'AuthConfig',
      help: 'Check passwords against a file that htdigest wrote.',
      apply: ([usesDigests]) => ({ usesDigests }),
    }),
  },
  provides: [schemes.provide('basic', { logIn, challenge })],
  hooks: { fixups: fakeCredentials },
});
