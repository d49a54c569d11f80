import { defineSettings } from '../../config/settings.ts';
import type { Bytes } from '../../text/bytes.ts';

export const DEFAULT_STYLESHEET = '/index.xslt';
export const DEFAULT_ICON = '/icons/__unknown.png';
export const DEFAULT_FILE_TYPES = 'filetypes.dat';

interface XsltSettings {
  /** Who gets the requests that go to mod_perl. `other` if any handler of the section is not the listing. */
  readonly responder: 'listing' | 'other' | undefined;
  /** Whether an outer section has another responder. */
  readonly hidesOther: boolean;
  readonly renders: boolean | undefined;
  readonly renderVariable: Bytes | undefined;
  /** One that an `.htaccess` names is a URL path, since its author may not read the server's files. */
  readonly fileTypes: { readonly name: Bytes; readonly isUrl: boolean };
}

export const xsltSettings = defineSettings<XsltSettings>({
  defaults: {
    responder: undefined,
    hidesOther: false,
    renders: undefined,
    renderVariable: undefined,
    fileTypes: { name: DEFAULT_FILE_TYPES, isUrl: false },
  },
  merge: (base, add) => ({
    hidesOther: base.responder === 'other' || base.hidesOther === true || add.hidesOther === true,
  }),
});
