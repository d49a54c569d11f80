/** Unsupported never means exposed. */
import { defineModule } from '../../request/module.ts';
import { htindex } from '../core/index.ts';
import { unsupportedFilters } from './filters.ts';
import { guardHandler, HANDLER_EFFECTS } from './handlers.ts';
import { MOUNT_EFFECTS } from './mounts.ts';
import type { Effects } from './refusal.ts';
import { unsupportedRequirements } from './requirements.ts';
import { checkBarriers, SCOPE_EFFECTS } from './scopes.ts';
import { summarise } from './summary.ts';
import { adoptThirdParty } from './third-party.ts';

/** Those of Apache's unsupported directives that guard or run something. */
export const EFFECTS: Effects = { ...SCOPE_EFFECTS, ...MOUNT_EFFECTS, ...HANDLER_EFFECTS };

/** It stands before every module that can grant access, so that not even `Satisfy Any` gets past it. */
export const failClosed = defineModule({
  ...htindex,
  provides: [unsupportedRequirements, unsupportedFilters],
  adopt: adoptThirdParty,
  check: summarise,
  hooks: { access: checkBarriers, guard: guardHandler },
});
