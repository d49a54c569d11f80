import type { Place } from '../config/diagnostic.ts';
import { concat, defineSettings } from '../config/settings.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Matcher } from '../text/wildcard.ts';
import type { Appearance, Order } from './model.ts';

/** The bit that `IndexOptions None` leaves. Unlike no bits at all, it does not inherit. */
export const NONE = 1 << 30;

export interface FlagState {
  /** The only part that a listing reads: signed keywords take effect when sections are merged. */
  readonly enabled: number;
  readonly added: number;
  readonly removed: number;
}

export const NO_FLAGS: FlagState = { enabled: 0, added: 0, removed: 0 };

export interface ScopedRule {
  /**
   * Whether a file's path starts with the argument of the section that the rule stands in. Apache asks this even of a
   * `<Location>` or a regular expression, where it is seldom true, so that such rules mostly do nothing there.
   */
  readonly inScope: Matcher;
  readonly matches: Matcher;
  readonly place: Place;
}

/** An icon or its alternative text. */
export interface LabelRule extends ScopedRule {
  readonly by: 'path' | 'type' | 'encoding';
  readonly value: Bytes;
  /** The byte that every match ends in, unless that is a wildcard. */
  readonly lastByte?: string | undefined;
  /** Whether it matches every path whose last name it matches, and no other. */
  readonly needsOnlyName?: boolean;
}

export interface DescriptionRule {
  readonly matches: (path: Bytes, name: Bytes) => boolean;
  readonly text: Bytes;
}

export interface IndexSettings extends Appearance {
  readonly flags: FlagState;
  readonly order: Order;
  readonly contentType: Bytes;
  readonly headerName: Bytes | undefined;
  readonly readmeName: Bytes | undefined;
  /** Whether those two are stems: `NAME.html` is tried first, and then `NAME`, which needs no type. */
  readonly insertsAreStems: boolean;
  /** In each list the nearest section comes first, and the first match wins. */
  readonly icons: readonly LabelRule[];
  readonly alts: readonly LabelRule[];
  readonly descriptions: readonly DescriptionRule[];
  readonly ignored: readonly ScopedRule[];
  readonly resetsIgnored: boolean;
  readonly cacheSeconds: number;
}

export const DEFAULT_COLUMNS = 23;

function mergeFlags(base = NO_FLAGS, add = NO_FLAGS): FlagState {
  // A keyword without a sign starts afresh, and even drops the signed ones that follow it.
  if (add.enabled !== 0) return { ...NO_FLAGS, enabled: add.enabled };
  const added = (base.added | add.added) & ~add.removed;
  const removed = base.removed | add.removed;
  return { enabled: ((base.enabled & ~NONE) | added) & ~removed, added, removed };
}

export const indexSettings = defineSettings<IndexSettings>({
  defaults: {
    flags: NO_FLAGS,
    order: { column: 'N', descending: false },
    contentType: 'text/html',
    charset: undefined,
    oldDateFormat: false,
    nameWidth: { columns: DEFAULT_COLUMNS, fits: false },
    leastNameColumns: undefined,
    descriptionWidth: undefined,
    iconWidth: 0,
    iconHeight: 0,
    defaultIcon: undefined,
    defaultAlt: undefined,
    styleSheet: undefined,
    headInsert: undefined,
    headerName: undefined,
    readmeName: undefined,
    insertsAreStems: false,
    icons: [],
    alts: [],
    descriptions: [],
    ignored: [],
    cacheSeconds: 1,
    resetsIgnored: false,
  },
  merge: (base, add) => ({
    flags: mergeFlags(base.flags, add.flags),
    // Zero stands for unset, so `-IconWidth` cannot take back an inherited width.
    iconWidth: (add.iconWidth === 0 ? undefined : add.iconWidth) ?? base.iconWidth ?? 0,
    iconHeight: (add.iconHeight === 0 ? undefined : add.iconHeight) ?? base.iconHeight ?? 0,
    icons: concat(add.icons, base.icons),
    alts: concat(add.alts, base.alts),
    descriptions: concat(add.descriptions, base.descriptions),
    ignored: concat(add.ignored, add.resetsIgnored ? [] : base.ignored),
    // A reset acts in this merge alone: among sections, it never reaches the server's own patterns.
    resetsIgnored: false,
  }),
});
