import { type Arg, type ArgValues, findChoice, flag, many, optional, raw, word } from '../../config/args.ts';
import { badWord, DirectiveError } from '../../config/diagnostic.ts';
import type { DirectiveContext, SettingDirective } from '../../config/directive.ts';
import { append, put } from '../../config/growing.ts';
import type { Scope } from '../../config/scope.ts';
import { defineModule } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import type { Bytes } from '../../text/bytes.ts';
import { withSlash } from '../../text/path.ts';
import { CONDITION_USAGE, readCondition } from './condition.ts';
import { applyDirectoryRules, redirectRewritten } from './directory-rules.ts';
import { applyTypeAndHandler } from './effects.ts';
import { readMap } from './maps.ts';
import { readRule, RULE_USAGE } from './rule.ts';
import { applyServerRules } from './server-rules.ts';
import { REWRITE_OPTIONS, type RewriteOption, type RewriteSettings, rewriteSettings } from './settings.ts';

type Own = Partial<RewriteSettings>;

/** Every section's argument is taken for a folder. No path starts like that of an `<If>`, so its rules see all of it. */
function directoryOf({ sections, path }: Scope): Bytes | undefined {
  if (sections.findLast((kind) => kind !== 'Limit') === 'If') return '*If/';
  return path === undefined ? undefined : withSlash(path);
}

/** Any of these, even `RewriteEngine On` alone, makes its section replace the rules of the outer ones. */
function directive<const A extends readonly Arg<unknown>[]>(
  args: A,
  help: string,
  apply: (args: ArgValues<A>, current: Own, context: DirectiveContext) => Own,
): SettingDirective {
  return rewriteSettings.directive({
    args,
    override: 'FileInfo',
    help,
    apply: (values, current, context) => ({
      directory: directoryOf(context.scope),
      ...apply(values, current, context),
    }),
  });
}

const OPTIONS_BY_NAME = Object.fromEntries(REWRITE_OPTIONS.map((name) => [name, name]));

function readOption(text: Bytes, context: DirectiveContext): RewriteOption[] {
  const option = findChoice(OPTIONS_BY_NAME, text);
  if (option) return [option];
  if (!/^MaxRedirects=/i.test(text)) throw badWord(text, `one of ${REWRITE_OPTIONS.join(', ')}`);
  context.warn('ignored', 'RewriteOptions MaxRedirects is ignored: use LimitInternalRecursion');
  return [];
}

function readBase(base: Bytes, scope: Scope): Bytes {
  if (directoryOf(scope) === undefined)
    throw new DirectiveError('it belongs inside <Directory> or an .htaccess', { code: 'not-allowed-here' });
  if (!base.startsWith('/')) throw badWord(base, 'a URL path that starts with /');
  return base;
}

/** Where there is no file yet, `[T]` and `[H]` wait until mod_dir has looked for an index file or a fallback. */
function fixups(request: Request): Status | undefined {
  const status = applyDirectoryRules(request);
  if (request.kind === 'file') applyTypeAndHandler(request);
  return status;
}

/** mod_rewrite: rules that change a URL, redirect it or refuse it. */
export const rewrite = defineModule({
  name: 'rewrite',
  directives: {
    RewriteEngine: directive([flag], 'Apply the rewriting rules.', ([isOn]) => ({ isOn })),
    RewriteOptions: directive(
      [many(word('option'))],
      'How rules are inherited, and other switches.',
      ([words], { options }, context) => ({
        options: append(
          options,
          words.flatMap((text) => readOption(text, context)),
        ),
      }),
    ),
    RewriteBase: directive(
      [word('url-path')],
      'The URL path that relative substitutions start from.',
      ([base], _, { scope }) => ({ base: readBase(base, scope) }),
    ),
    RewriteCond: directive([raw(CONDITION_USAGE)], 'A condition of the next rule.', ([line], current, context) => ({
      pendingConditions: append(current.pendingConditions, [readCondition(line, context)]),
    })),
    RewriteRule: directive([raw(RULE_USAGE)], 'Rewrite the URLs that match.', ([line], current, context) => ({
      rules: append(current.rules, [readRule(line, current.pendingConditions ?? [], context)]),
      pendingConditions: [],
    })),
    RewriteMap: rewriteSettings.directive({
      args: [word('name'), word('type:source'), optional(word('options'))],
      where: 'server',
      help: 'A table or function that rules can consult as ${name:key|default}.',
      apply: ([name, source], { maps }, context) => ({
        maps: put(maps, name, readMap(source, context)),
      }),
    }),
  },
  hooks: {
    translate: applyServerRules,
    fixups,
    chooseFilters: applyTypeAndHandler,
    handler: redirectRewritten,
  },
});
