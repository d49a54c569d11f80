/** Finds the kind that a `Require` names, among those of the modules and those that `<AuthzProviderAlias>` makes. */
import { badWord } from '../../config/diagnostic.ts';
import type { DirectiveContext } from '../../config/directive.ts';
import type { Bytes } from '../../text/bytes.ts';
import { readAliasBody } from '../authentication/alias.ts';
import { type RequirementKind, requirements, unsupportedRequirement } from './rules.ts';

const createAliases = (): Map<Bytes, RequirementKind> => new Map();

export function findKind(name: Bytes, { environment }: DirectiveContext): RequirementKind {
  const { modules } = environment;
  const known = modules.entries(requirements);
  const kind = environment.shared(createAliases).get(name) ?? known.get(name);
  if (kind) return kind;
  if (modules.thirdParty.length > 0) return unsupportedRequirement(name);
  throw badWord(name, `a requirement of a loaded module (${[...known.keys()].join(', ')})`);
}

/** An alias has its arguments built in, and ignores those of the `Require` line. */
export function defineAlias(base: Bytes, name: Bytes, args: Bytes, context: DirectiveContext): void {
  const test = findKind(base, context)(args, context);
  const withSettings = readAliasBody(context);
  context.environment.shared(createAliases).set(name, () => (request) => withSettings(request, () => test(request)));
}
