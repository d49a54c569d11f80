import { defineSettings } from '../../config/settings.ts';
import type { Bytes } from '../../text/bytes.ts';

export type Trait = 'type' | 'charset' | 'encoding' | 'language' | 'handler' | 'inputFilters' | 'outputFilters';

/** What a file name extension stands for. An empty type hides the one from `TypesConfig`. */
export type Traits = Readonly<Partial<Record<Trait, Bytes>>>;

/** By extension, in lower case and without the dot. */
export type Extensions = ReadonlyMap<Bytes, Traits>;

export interface MimeSettings {
  readonly typesFile: Bytes | undefined;
  readonly extensions: Extensions;
  readonly removals: readonly (readonly [extension: Bytes, Trait])[];
  readonly defaultLanguage: Bytes | undefined;
  readonly usePathInfo: boolean;
  /** The kinds of extension, beyond the negotiated ones, that MultiViews may add to a name. */
  readonly multiviewsMatch: readonly ('any' | 'negotiatedonly' | 'filters' | 'handlers')[];
}

function mergeExtensions(base: Partial<MimeSettings>, add: Partial<MimeSettings>): Extensions {
  if (base.extensions && !add.extensions && !add.removals?.length) return base.extensions;
  const merged = new Map(base.extensions);
  for (const [extension, traits] of add.extensions ?? [])
    merged.set(extension, { ...merged.get(extension), ...traits });
  for (const [extension, trait] of add.removals ?? []) {
    const kept = Object.entries(merged.get(extension) ?? {}).filter(([name]) => name !== trait);
    merged.set(extension, Object.fromEntries(kept));
  }
  return merged;
}

export const mimeSettings = defineSettings<MimeSettings>({
  defaults: {
    typesFile: undefined,
    extensions: new Map(),
    removals: [],
    defaultLanguage: undefined,
    usePathInfo: false,
    multiviewsMatch: [],
  },
  // A removal acts in one merge and is then forgotten, even if that merge was among sections and had nothing to remove.
  merge: (base, add) => ({ extensions: mergeExtensions(base, add), removals: [] }),
});
