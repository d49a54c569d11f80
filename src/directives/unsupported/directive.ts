import { inertDirective } from '../../config/directive.ts';
import type { UnsupportedDirective } from '../../config/module.ts';
import { splitWords } from '../../parser/words.ts';
import type { Facts } from '../catalogue/table.ts';
import type { Effect } from './refusal.ts';

/** Without an effect it is ignored, with a warning. An effect gives its own warning if one is due. */
export function unsupportedDirective(facts: Facts, effect?: Effect, isOffByDefault = false): UnsupportedDirective {
  return {
    ...inertDirective({ ...facts, help: '' }),
    support: 'unsupported',
    refuses: effect !== undefined,
    isIgnored: ({ rawArgs }) => !effect && !(isOffByDefault && /^off$/i.test(rawArgs)),
    apply: (_, context) => effect?.(splitWords(context.statement.rawArgs), context),
  };
}
