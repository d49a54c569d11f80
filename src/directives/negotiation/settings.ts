import { defineSettings } from '../../config/settings.ts';
import type { Bytes } from '../../text/bytes.ts';

export interface NegotiationSettings {
  readonly languagePriority: readonly Bytes[];
  /** When `languagePriority` decides: between equals, and where no language is acceptable. */
  readonly priorityUses: readonly ('none' | 'prefer' | 'fallback')[];
  readonly letsOldProxiesCache: boolean;
}

export const negotiationSettings = defineSettings<NegotiationSettings>({
  defaults: { languagePriority: [], priorityUses: ['prefer'], letsOldProxiesCache: false },
});
