import { any, choose, flag, oneOf, raw, word } from '../../config/args.ts';
import { badWord, DirectiveError } from '../../config/diagnostic.ts';
import type { DirectiveContext, SettingDirective } from '../../config/directive.ts';
import { append } from '../../config/growing.ts';
import { scanWords, splitWords } from '../../parser/words.ts';
import { KNOWN_METHODS, ruleMethod } from '../../request/methods.ts';
import { defineModule } from '../../request/module.ts';
import { type Bytes, equalsIgnoringCase, trim } from '../../text/bytes.ts';
import { authorize } from './authorize.ts';
import { defineAlias, findKind } from './kinds.ts';
import { requireExpression } from './require-expression.ts';
import { type Container, grantIf, type Requirement, requirements, type Rule, type Test } from './rules.ts';
import { authzSettings } from './settings.ts';

/** The lines of a section that stand in no container form a `<RequireAny>`. */
const IMPLICIT_ROOT: Container = { kind: 'any', isNegated: false, rules: [] };

function addRule(container: Container = IMPLICIT_ROOT, rule: Rule): { root: Container } {
  if (rule.isNegated && container.kind === 'any') {
    throw new DirectiveError('a negative rule can never grant access, so it has an effect only inside <RequireAll>');
  }
  return { root: { ...container, rules: append(container.rules, [rule]) } };
}

function readRequirement(first: Bytes, rest: Bytes, context: DirectiveContext): Requirement {
  const isNegated = equalsIgnoringCase(first, 'not');
  const [second] = scanWords(rest);
  const [name, rawArgs] = isNegated ? [second?.value ?? '', trim(rest.slice(second?.end))] : [first, rest];
  const { scope, statement } = context;
  return {
    kind: 'requirement',
    isNegated,
    coversMethod: scope.coversMethod,
    test: findKind(name, context)(rawArgs, context),
    place: statement.place,
  };
}

function container(kind: Container['kind'], isNegated: boolean, help: string): SettingDirective {
  return authzSettings.directive({
    args: [],
    override: 'AuthConfig',
    help,
    apply: (_, { root: outer }, context) => {
      // While the body is applied, this container stands in for the root and so collects its rules.
      context.section.update(authzSettings, { root: { kind, isNegated, rules: [] } });
      context.applyBody();
      const { root: filled = IMPLICIT_ROOT } = context.section.own(authzSettings);
      context.section.update(authzSettings, { root: outer });
      if (filled.rules.length === 0) throw new DirectiveError('it holds no Require');
      if (filled.rules.every((rule) => rule.isNegated) && !context.scope.htaccess) {
        throw new DirectiveError('it holds only negative rules, so it can never grant access');
      }
      return addRule(outer, filled);
    },
  });
}

function requireAll(rawArgs: Bytes): Test {
  const verdict = choose({ granted: 'granted', denied: 'denied' } as const, rawArgs);
  return () => verdict;
}

function requireMethod(rawArgs: Bytes): Test {
  const methods = splitWords(rawArgs).map(ruleMethod);
  const unknown = methods.find((method) => !KNOWN_METHODS.has(method));
  if (unknown !== undefined) throw badWord(unknown, 'a known method in capitals');
  return (request) => grantIf(methods.includes(ruleMethod(request.method)));
}

function requireEnv(rawArgs: Bytes): Test {
  const names = splitWords(rawArgs);
  return (request) => grantIf(names.some((name) => request.env.has(name)));
}

/** mod_authz_core: `Require` and its containers. */
export const authzCore = defineModule({
  name: 'authz_core',
  directives: {
    Require: authzSettings.directive({
      args: [word('[not] kind'), raw('...')],
      override: 'AuthConfig',
      help: 'Who may have access. Of several lines, one must hold.',
      apply: ([first, rest], { root }, context) => addRule(root, readRequirement(first, rest, context)),
    }),
    '<RequireAll': container('all', false, 'No rule inside may fail, and one must hold.'),
    '<RequireAny': container('any', false, 'One rule inside must hold.'),
    '<RequireNone': container('any', true, 'No rule inside may hold.'),
    '<AuthzProviderAlias': authzSettings.directive({
      args: [word('kind'), word('alias'), any(word('"arguments"'))],
      where: 'global',
      help: 'A new kind of Require: an existing one with these arguments and the settings inside.',
      apply: ([base, name, [args = '', surplus]], _, context) => {
        if (surplus !== undefined)
          context.warn('ignored-argument', `"${surplus}" is ignored: quote the arguments as one`);
        defineAlias(base, name, args, context);
        return {};
      },
    }),
    AuthMerging: authzSettings.directive({
      args: [oneOf({ Off: 'off', And: 'all', Or: 'any' })],
      override: 'AuthConfig',
      help: "Join this section's rules to the inherited ones, in place of replacing them.",
      apply: ([merging]) => ({ merging }),
    }),
    AuthzSendForbiddenOnFailure: authzSettings.directive({
      args: [flag],
      override: 'AuthConfig',
      help: 'Answer 403, not 401, to a user who has logged in and is not allowed.',
      apply: ([forbidOnFailure]) => ({ forbidOnFailure }),
    }),
  },
  provides: [
    requirements.provide('all', requireAll),
    requirements.provide('method', requireMethod),
    requirements.provide('env', requireEnv),
    requirements.provide('expr', requireExpression),
  ],
  hooks: { access: authorize },
});
