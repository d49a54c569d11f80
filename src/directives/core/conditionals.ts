/** `<If>`, `<ElseIf>` and `<Else>`. */
import { raw } from '../../config/args.ts';
import { DirectiveError } from '../../config/diagnostic.ts';
import { type DirectiveContext, OVERRIDE_CLASSES, type SettingDirective } from '../../config/directive.ts';
import { append, replaceLast } from '../../config/growing.ts';
import type { Section } from '../../config/section.ts';
import { concat, defineSettings } from '../../config/settings.ts';
import { splitWords } from '../../parser/words.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { type Condition, conditionExpression } from '../expression/index.ts';

interface Branch {
  /** Undefined for `<Else>`. */
  readonly condition: Condition | undefined;
  readonly section: Section;
}

/** An `<If>` and the branches that follow it, of which at most one applies. */
type Chain = readonly Branch[];

export const conditionals = defineSettings<{ readonly chains: readonly Chain[] }>({
  defaults: { chains: [] },
  merge: (base, add) => ({ chains: concat(base.chains, add.chains) }),
});

/** Level by level: a nested section is judged once all that apply on the level above are merged. */
export function mergeConditionals(request: Request): void {
  const applies = ({ condition }: Branch): boolean => condition?.(request) ?? true;
  let { chains } = request.settings.of(conditionals);
  while (chains.length > 0) {
    const sections = chains.flatMap((chain) => chain.find(applies)?.section ?? []);
    request.mergeSections(sections);
    chains = sections.flatMap(({ settings }) => settings.of(conditionals).chains);
  }
}

function readCondition(rawArgs: Bytes, context: DirectiveContext): Condition {
  const [text, surplus] = splitWords(rawArgs);
  if (text === undefined) throw new DirectiveError('the expression is missing', { code: 'argument-count' });
  if (surplus !== undefined) {
    throw new DirectiveError(`"${surplus}" is one word too many: put the expression in quotes`, {
      code: 'argument-count',
      word: surplus,
    });
  }
  return conditionExpression(text, context);
}

function branchDirective(kind: 'If' | 'ElseIf' | 'Else', help: string): SettingDirective {
  return conditionals.directive({
    args: kind === 'Else' ? [] : [raw('expression')],
    override: OVERRIDE_CLASSES,
    notIn: ['Limit'],
    help,
    apply: ([rawArgs], { chains = [] }, context) => {
      const condition = rawArgs === undefined ? undefined : readCondition(rawArgs, context);
      const sections = [...context.scope.sections, 'If' as const];
      // Apache puts this in the place of a path, so that no `Alias` or `RewriteRule` inside takes the outer one.
      const branch = { condition, section: context.buildSection({ sections, path: '*If', regex: undefined }) };
      if (kind === 'If') return { chains: append(chains, [[branch]]) };
      const open = chains.at(-1);
      if (!open?.at(-1)?.condition) throw new DirectiveError('it follows no <If> or <ElseIf> in the same section');
      return { chains: replaceLast(chains, append(open, [branch])) };
    },
  });
}

export const conditionalDirectives = {
  '<If': branchDirective('If', 'Settings for the requests for which an expression is true.'),
  '<ElseIf': branchDirective('ElseIf', 'Like <If>, when no section before it in the chain applies.'),
  '<Else': branchDirective('Else', 'Settings for when no section before it in the chain applies.'),
};
