/** With a module loaded that is not Apache's own, an unknown directive may well be that module's. */
import { findChoice, raw } from '../../config/args.ts';
import { type Directive, OVERRIDE_CLASSES, type Statement } from '../../config/directive.ts';
import type { ModuleSet } from '../../config/module.ts';
import { unsupportedDirective } from './directive.ts';
import { refuseScripts } from './handlers.ts';
import { THIRD_PARTY_MOUNTS } from './mounts.ts';
import type { Effect } from './refusal.ts';
import { closeScope, reopenScope } from './scopes.ts';

/** In the families below, the directives that do decide who gets what. */
const KNOWN_GUARDS = [
  /^SecRuleEngine$/i,
  /^(WSGIAccessScript|(Fcgid|FastCgi)(AccessChecker|Authenticator|Authorizer))$/i,
  /^(Perl|Python)(Access|Authen|Authz|Fixup|HeaderParser|Init|MapToStorage|PostReadRequest|Trans|Type)Handler$/i,
  /^(PerlOutputFilterHandler|PerlSetOutputFilter|MellonEnable|ShibRequestSetting|JkMountFile)$/i,
];

/** Well-known modules whose other directives only tune them, or act through `AuthType` and `Require`. */
const KNOWN_FAMILIES =
  /^(php|suphp|wsgi|fcgid|fastcgi|passenger|perl|python|jk|modpagespeed|xsendfile|dos|sec(?!ur|ret)|oidc|cas|krb|gssapi)|ExternalAuth/i;

const GUARD_WORDS =
  /auth(?!or$)|requir|deny|allow|access|restrict|block|protect|login|token|passw|verify|forbid|secur|(black|white)list|acl$/i;

/** Apache's own directives that a skipped section must not take with it. */
const APACHE_GUARDS = /^((Set|Add)Handler|ForceType|AddType|ProxyPass.*|Rewrite.*|Redirect.*|Options|Order|Satisfy)$/i;

const SWITCHED_OFF = /^(off|no|none|ignore|detectiononly)$/i;

function looksLikeGuard({ name, body }: Statement): boolean {
  if (KNOWN_GUARDS.some((pattern) => pattern.test(name))) return true;
  if (!KNOWN_FAMILIES.test(name) && GUARD_WORDS.test(name)) return true;
  return body.some((inner) => APACHE_GUARDS.test(inner.name) || looksLikeGuard(inner));
}

const guard: Effect = (words, context) => {
  const { statement, scope } = context;
  if (statement.body.length > 0 || !SWITCHED_OFF.test(words.join(' '))) closeScope(words, context);
  // Whether the module lets an `.htaccess` switch it off is not known.
  else if (!scope.htaccess) reopenScope(words, context);
};

const EFFECTS = { ...THIRD_PARTY_MOUNTS, AssignUserID: refuseScripts };

export function adoptThirdParty(statement: Statement, modules: ModuleSet): Directive | undefined {
  if (modules.thirdParty.length === 0 || modules.ownerOf(statement.name)) return undefined;
  const effect = findChoice(EFFECTS, statement.name) ?? (looksLikeGuard(statement) ? guard : undefined);
  return unsupportedDirective({ args: [raw('...')], override: OVERRIDE_CLASSES }, effect);
}
