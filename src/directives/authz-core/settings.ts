import { defineSettings } from '../../config/settings.ts';
import type { Container } from './rules.ts';

export interface AuthzSettings {
  readonly root: Container | undefined;
  /** How `root` joins the inherited rules. */
  readonly merging: 'all' | 'any' | 'off' | undefined;
  readonly forbidOnFailure: boolean;
}

function mergeRules(base: Partial<AuthzSettings>, { root, merging }: Partial<AuthzSettings>): Partial<AuthzSettings> {
  if (!root && !merging && base.root) return {};
  if (!merging || merging === 'off') return { root, merging };
  return {
    merging,
    root: base.root && root ? { kind: merging, isNegated: false, rules: [base.root, root] } : (root ?? base.root),
  };
}

export const authzSettings = defineSettings<AuthzSettings>({
  defaults: { root: undefined, merging: undefined, forbidOnFailure: false },
  merge: mergeRules,
});
