import { concat, defineSettings } from '../../config/settings.ts';
import type { Bytes } from '../../text/bytes.ts';

interface InfoSettings {
  readonly remarks: readonly { readonly module: Bytes; readonly text: Bytes }[];
}

export const infoSettings = defineSettings<InfoSettings>({
  defaults: { remarks: [] },
  merge: (base, add) => ({ remarks: concat(base.remarks, add.remarks) }),
});
