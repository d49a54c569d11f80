import { many, word } from '../config/args.ts';
import type { DirectiveContext, SettingDirective } from '../config/directive.ts';
import { append, replaceLast } from '../config/growing.ts';
import { isPerDirectory } from '../config/scope.ts';
import { concat, defineSettings } from '../config/settings.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import { type Bytes, lowerCase } from '../text/bytes.ts';
import { conditionExpression } from './expression/index.ts';
import { type Attribute, expressionRule, patternRule, readAttribute, type Rule } from './setenvif/rules.ts';

/** Adjacent lines on one attribute. It is read once for them all, so none sees what another does to it. */
interface Group {
  /** In lower case. Expressions have neither a name nor an attribute. */
  readonly name?: Bytes;
  readonly attribute?: Attribute;
  readonly rules: readonly Rule[];
}

/** A server's lines see the URL before it is decoded; those in a section run once the sections are merged. */
type Groups = Readonly<Record<'server' | 'directory', readonly Group[]>>;

const settings = defineSettings<Groups>({
  defaults: { server: [], directory: [] },
  merge: (base, add) => ({ server: concat(base.server, add.server), directory: concat(base.directory, add.directory) }),
});

const applyGroups =
  (list: keyof Groups) =>
  (request: Request): undefined => {
    for (const { attribute, rules } of request.settings.of(settings)[list]) {
      const value = attribute?.(request) ?? '';
      for (const rule of rules) rule(request, value);
    }
  };

function addGroup(group: Group, current: Partial<Groups>, { scope }: DirectiveContext): Partial<Groups> {
  const list = isPerDirectory(scope) ? 'directory' : 'server';
  const groups = current[list] ?? [];
  const last = groups.at(-1);
  if (!last || last.name !== group.name) return { [list]: append(groups, [group]) };
  return { [list]: replaceLast(groups, { ...last, rules: append(last.rules, group.rules) }) };
}

const patternGroup = (name: Bytes, pattern: Bytes, ignoreCase: boolean, assignments: readonly Bytes[]): Group => ({
  name: lowerCase(name),
  attribute: readAttribute(name, ignoreCase),
  rules: [patternRule(pattern, ignoreCase, assignments)],
});

const ASSIGNMENTS = many(word('[!]name[=value]'));

function setEnvIf(ignoreCase: boolean, help: string): SettingDirective {
  return settings.directive({
    args: [word('attribute'), word('regex'), ASSIGNMENTS],
    override: 'FileInfo',
    help,
    apply: ([name, pattern, assignments], current, context) =>
      addGroup(patternGroup(name, pattern, ignoreCase, assignments), current, context),
  });
}

function browserMatch(ignoreCase: boolean, help: string): SettingDirective {
  return settings.directive({
    args: [word('regex'), ASSIGNMENTS],
    override: 'FileInfo',
    help,
    apply: ([pattern, assignments], current, context) =>
      addGroup(patternGroup('User-Agent', pattern, ignoreCase, assignments), current, context),
  });
}

/** mod_setenvif: environment variables that depend on the request. */
export const setenvif = defineModule({
  name: 'setenvif',
  directives: {
    SetEnvIf: setEnvIf(false, 'Set variables if a header, a variable or a property of the request matches.'),
    SetEnvIfNoCase: setEnvIf(true, 'Like SetEnvIf, in any letter case.'),
    BrowserMatch: browserMatch(false, 'Set variables if the User-Agent header matches.'),
    BrowserMatchNoCase: browserMatch(true, 'Like BrowserMatch, in any letter case.'),
    SetEnvIfExpr: settings.directive({
      args: [word('expression'), ASSIGNMENTS],
      override: 'FileInfo',
      help: 'Set variables if an expression is true.',
      apply: ([text, assignments], current, context) =>
        addGroup({ rules: [expressionRule(conditionExpression(text, context), assignments)] }, current, context),
    }),
  },
  hooks: { received: applyGroups('server'), configured: applyGroups('directory') },
});
