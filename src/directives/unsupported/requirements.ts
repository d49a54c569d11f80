/** `Require` lines that ask a module of Apache's which we lack. Their verdict is unknown, and never lets a client in. */
import { formatPlace } from '../../config/diagnostic.ts';
import type { ModuleSet } from '../../config/module.ts';
import type { Bytes } from '../../text/bytes.ts';
import { type RequirementKind, requirements } from '../authz-core/rules.ts';
import { announce } from './refusal.ts';

const PROVIDERS: Readonly<Record<string, RegExp>> = {
  authnz_ldap: /^ldap-(user|group|dn|attribute|filter|search)$/,
  authz_dbd: /^dbd-(group|login|logout)$/,
  authz_dbm: /^dbm-(group|file-group)$/,
  authz_owner: /^file-owner$/,
  // These two take the names of their providers from the configuration.
  authnz_fcgi: /./,
  lua: /./,
};

const isProvided = (name: Bytes, modules: ModuleSet): boolean =>
  Object.entries(PROVIDERS).some(([module, names]) => modules.has(module) && names.test(name));

const unknownKind =
  (name: Bytes): RequirementKind =>
  (_, context) => {
    announce(context, 'a request that depends on it gets 501', name);
    const verdict = { unsupported: `${name} at ${formatPlace(context.statement.place)}` };
    return () => verdict;
  };

export const unsupportedRequirements = requirements.provideOthers((name, modules) =>
  isProvided(name, modules) ? unknownKind(name) : undefined,
);
