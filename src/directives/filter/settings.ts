import { concat, defineSettings, overlay } from '../../config/settings.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';

/** What `FilterProtocol` says that a filter does to a response. */
export interface Protocol {
  readonly changesContent?: boolean;
  readonly forbidsCaching?: boolean;
  readonly forbidsRanges?: boolean;
}

export interface Provider {
  /** Of an output filter, in lower case. */
  readonly name: Bytes;
  readonly applies: (request: Request) => boolean;
  readonly protocol?: Protocol;
}

/** A place in the chain, filled for each response by the first of its providers that applies. */
export interface SmartFilter {
  readonly rank: number;
  /** The latest comes first. */
  readonly providers: readonly Provider[];
  readonly protocol?: Protocol;
  readonly isTraced?: boolean;
}

export interface FilterSettings {
  readonly filters: ReadonlyMap<Bytes, SmartFilter>;
  /** Names of `filters`, and perhaps `CLEAR`. */
  readonly chain: readonly Bytes[];
}

/** In a section's chain, drops all that comes before it once the section is merged. */
export const CLEAR = '!';

export const filterSettings = defineSettings<FilterSettings>({
  defaults: { filters: new Map(), chain: [] },
  // Chains add up, but a filter replaces its namesake: so `AddOutputFilterByType` hides the inherited types.
  merge: (base, add) => {
    const chain = concat(base.chain, add.chain);
    return { filters: overlay(base.filters, add.filters), chain: chain.slice(Math.max(0, chain.lastIndexOf(CLEAR))) };
  },
});
