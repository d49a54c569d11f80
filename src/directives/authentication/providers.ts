/** The places where passwords are kept: the values of `AuthBasicProvider`. */
import { badWord } from '../../config/diagnostic.ts';
import type { DirectiveContext } from '../../config/directive.ts';
import { Registry } from '../../config/module.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';

export interface Credentials {
  readonly user: Bytes;
  readonly password: Bytes;
  /** Set when the password is kept as Digest authentication keeps it, hashed with this realm. */
  readonly digestRealm?: Bytes | undefined;
}

/** A provider logs the cause of an `error` itself. */
export type PasswordVerdict = 'granted' | 'wrong-password' | 'unknown-user' | 'error';

export type PasswordCheck = (request: Request, credentials: Credentials) => PasswordVerdict;

export const passwordChecks = new Registry<PasswordCheck>();

export interface Provider {
  readonly name: Bytes;
  /** Undefined if the provider is not supported. */
  readonly check: PasswordCheck | undefined;
}

/** For `Environment.shared`: the providers that `<AuthnProviderAlias>` has made. */
export const providerAliases = (): Map<Bytes, Provider> => new Map();

/** Apache's other providers, and the modules that bring them. */
const UNSUPPORTED_PROVIDERS: ReadonlyMap<Bytes, string> = new Map([
  ['anon', 'authn_anon'],
  ['dbd', 'authn_dbd'],
  ['dbm', 'authn_dbm'],
  ['ldap', 'authnz_ldap'],
  ['socache', 'authn_socache'],
]);

/** Rejects the line if Apache could not know the name either, and warns of a provider that only Apache has. */
export function findProvider(name: Bytes, context: DirectiveContext): Provider {
  const { environment } = context;
  const { modules } = environment;
  const provider = environment.shared(providerAliases).get(name) ?? {
    name,
    check: modules.entries(passwordChecks).get(name),
  };
  if (provider.check) return provider;
  const owner = UNSUPPORTED_PROVIDERS.get(name);
  const isKnownToApache =
    environment.shared(providerAliases).has(name) ||
    (owner !== undefined && (modules.has(owner) || !modules.isExplicit)) ||
    modules.thirdParty.length > 0 ||
    modules.has('authnz_fcgi');
  if (!isKnownToApache) throw badWord(name, 'a provider of a loaded module');
  context.warn('refused', `the password provider ${name} is not supported, so what it guards is refused`);
  return provider;
}
