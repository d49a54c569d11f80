import { parsed } from '../../config/args.ts';
import { defineSettings } from '../../config/settings.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import type { Layer } from './layer.ts';

const typeSettings = defineSettings<{ readonly defaultType: Bytes | undefined }>({
  defaults: { defaultType: 'text/plain' },
});

function giveDefaultType(request: Request): undefined {
  if (request.kind === 'file') request.contentType ??= request.settings.of(typeSettings).defaultType;
}

/** The type is given only to a file that is sent, so that it chooses no icon in a listing. */
export const defaultType: Layer = {
  adds: {
    DefaultType: typeSettings.directive({
      args: [parsed('type|none', lowerCase)],
      override: 'FileInfo',
      help: 'The type of files that have no other.',
      apply: ([type]) => ({ defaultType: type === 'none' ? undefined : type }),
    }),
  },
  patches: {
    // The last module, so that every other has had its say.
    http: (module) => ({
      ...module,
      hooks: {
        ...module.hooks,
        fixups: (request) => {
          if (!request.main) giveDefaultType(request);
          return undefined;
        },
        chooseFilters: giveDefaultType,
      },
    }),
  },
};
