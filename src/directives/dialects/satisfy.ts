import { oneOf } from '../../config/args.ts';
import { append } from '../../config/growing.ts';
import { concat, defineSettings } from '../../config/settings.ts';
import type { Decision } from '../../request/module.ts';
import { compatSettings, type Limited } from '../access-compat.ts';
import type { Layer } from './layer.ts';

const satisfySettings = defineSettings<{ readonly satisfyAny: readonly Limited<boolean>[] }>({
  defaults: { satisfyAny: [] },
  merge: (base, add) => ({ satisfyAny: concat(base.satisfyAny, add.satisfyAny) }),
});

const withSatisfy =
  (checkAccess: Decision | undefined): Decision =>
  (request) => {
    const { settings } = request;
    const { satisfyAny } = settings.of(satisfySettings);
    if (satisfyAny.length > 0) request.settings = settings.with(compatSettings, { satisfyAny });
    try {
      return checkAccess?.(request);
    } finally {
      request.settings = settings;
    }
  };

/**
 * `Satisfy` is inherited apart from `Order`, `Allow` and `Deny`. In Apache 2.4 it makes its section forget them, so
 * that `Satisfy Any` below a `Deny from all` would let everybody in.
 */
export const separateSatisfy: Layer = {
  adds: {
    Satisfy: satisfySettings.directive({
      args: [oneOf({ All: false, Any: true })],
      override: 'AuthConfig',
      help: 'Whether a client must pass both Allow and Require, or either.',
      apply: ([value], { satisfyAny }, { scope: { coversMethod }, statement: { place } }) => ({
        satisfyAny: append(satisfyAny, [{ value, coversMethod, place }]),
      }),
    }),
  },
  patches: {
    access_compat: (module) => ({ ...module, hooks: { ...module.hooks, access: withSatisfy(module.hooks?.access) } }),
  },
};
