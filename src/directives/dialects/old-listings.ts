import { flag } from '../../config/args.ts';
import { IndexFlag } from '../../listing/model.ts';
import { indexSettings, NO_FLAGS, NONE } from '../../listing/settings.ts';
import { each, type Layer, setting } from './layer.ts';

const FANCY = IndexFlag.FancyIndexing;

/** Unlike the keyword, the directive leaves the section's other options alone. */
export const fancyIndexing: Layer = {
  adds: {
    FancyIndexing: indexSettings.directive({
      args: [flag],
      override: 'Indexes',
      help: 'List with icons, dates and sizes.',
      apply: ([on], { flags: { enabled, added, removed } = NO_FLAGS }) => ({
        flags: on
          ? { enabled: (enabled & ~NONE) | FANCY | added, added, removed: removed & ~FANCY }
          : { enabled: enabled & ~FANCY, added: added & ~FANCY, removed: removed | FANCY },
      }),
    }),
  },
};

/** `HeaderName HEADER` means `HEADER.html`, or else `HEADER` as plain text. */
export const insertStems: Layer = {
  changes: each(
    'HeaderName ReadmeName',
    setting((base) => ({
      ...base,
      apply: (args, context) => {
        base.apply(args, context);
        context.section.update(indexSettings, { insertsAreStems: true });
      },
    })),
  ),
};
