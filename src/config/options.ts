/** The `Options` directive's state. It lives here because the directory walk depends on it. */

export const Option = {
  Indexes: 1,
  Includes: 2,
  /** `Includes` grants this too; `IncludesNOEXEC` does not. */
  IncludesWithExec: 4,
  FollowSymLinks: 8,
  SymLinksIfOwnerMatch: 16,
  ExecCGI: 32,
  MultiViews: 64,
} as const;

export const ALL_OPTIONS = 127;

export interface Options {
  readonly enabled: number;
  /** Whether every `Options` line so far used signs, and so only adjusts what it inherits. */
  readonly relative: boolean;
  readonly added: number;
  readonly removed: number;
}

export const INHERITED_OPTIONS: Options = { enabled: 0, relative: true, added: 0, removed: 0 };
export const DEFAULT_OPTIONS: Options = { ...INHERITED_OPTIONS, enabled: Option.FollowSymLinks };

const BOTH_INCLUDES = Option.Includes | Option.IncludesWithExec;

export function mergeOptions(base = INHERITED_OPTIONS, add = INHERITED_OPTIONS): Options {
  if (!add.relative) return add;
  const added = (base.added & ~add.removed) | add.added;
  const removed = (base.removed & ~add.added) | add.removed;
  const enabled = (base.enabled & ~removed) | added;
  // `+IncludesNOEXEC` below `Includes` takes the right to execute away.
  const dropsExec =
    (base.enabled & BOTH_INCLUDES) === BOTH_INCLUDES && (add.enabled & BOTH_INCLUDES) === Option.Includes;
  return { enabled: dropsExec ? enabled & ~Option.IncludesWithExec : enabled, relative: base.relative, added, removed };
}
