import type { Arg, ArgValues } from './args.ts';
import type { DirectiveContext, Placement, SettingDirective } from './directive.ts';

export interface SettingsSpec<T> {
  readonly defaults: T;
  /**
   * By default a field that `add` sets replaces that of `base`. This returns the fields that merge in another way.
   * A section without a directive of these settings takes no part; the main server always does.
   */
  readonly merge?: (base: Partial<T>, add: Partial<T>) => Partial<T>;
}

interface DirectiveSpec<T, A extends readonly Arg<unknown>[]> extends Placement {
  readonly args: A;
  readonly help: string;
  readonly support?: SettingDirective['support'];
  /** Returns the fields that the line sets. `current` holds what its section has set so far. */
  readonly apply: (args: ArgValues<A>, current: Partial<T>, context: DirectiveContext) => Partial<T>;
}

/** One group of settings, usually a module's. In a section, a field that no directive set is absent. */
export class SettingsKey<T extends object> {
  private static count = 0;
  /** Settings are looked up dozens of times for each entry of a listing, so by number. */
  readonly slot = SettingsKey.count++;

  constructor(private readonly spec: SettingsSpec<T>) {}

  complete(own: Partial<T> | undefined): T {
    return own ? { ...this.spec.defaults, ...own } : this.spec.defaults;
  }

  merge(base: Partial<T>, add: Partial<T>): Partial<T> {
    return { ...base, ...add, ...this.spec.merge?.(base, add) };
  }

  /** Declares a directive that writes these settings. */
  directive<const A extends readonly Arg<unknown>[]>(spec: DirectiveSpec<T, A>): SettingDirective {
    const { apply, support = 'implemented', ...declaration } = spec;
    return {
      ...declaration,
      support,
      stage: 'apply',
      apply: (args, context) => {
        const fields = apply(args as ArgValues<A>, context.section.own(this), context);
        context.section.update(this, fields);
      },
    };
  }
}

export const defineSettings = <T extends object>(spec: SettingsSpec<T>): SettingsKey<T> => new SettingsKey(spec);

/** For a `merge`: both lists, one after the other. */
export function concat<T>(first: readonly T[] = [], second: readonly T[] = []): readonly T[] {
  return first.length === 0 ? second : second.length === 0 ? first : [...first, ...second];
}

/** For a `merge`: the entries of both maps, those of `add` winning. */
export function overlay<K, V>(
  base: ReadonlyMap<K, V> | undefined,
  add: ReadonlyMap<K, V> | undefined,
): ReadonlyMap<K, V> {
  return base && add ? new Map([...base, ...add]) : (base ?? add ?? new Map<K, V>());
}

interface AnyKey {
  merge(base: object, add: object): object;
}

/** Clients choose which sections combine, so the memo of merges starts afresh when it holds this many. */
const MAX_REMEMBERED_MERGES = 20_000;
let merges = new WeakMap<Settings, WeakMap<Settings, Settings>>();
let mergeCount = 0;

/** The settings of every module, for one section or for several merged. Immutable, so merges are memoised. */
export class Settings {
  static readonly EMPTY = new Settings(new Map(), false);
  /** The main server takes part in every merge, even for a module that it has no directive of. */
  static readonly ROOT = new Settings(new Map(), true);

  private readonly completed: (object | undefined)[] = [];

  private constructor(
    private readonly groups: ReadonlyMap<AnyKey, object>,
    private readonly isRooted: boolean,
  ) {}

  /** The settings in force, with defaults for what is unset. */
  of<T extends object>(key: SettingsKey<T>): T {
    return (this.completed[key.slot] ??= key.complete(this.groups.get(key))) as T;
  }

  /** Only what directives have set. */
  own<T extends object>(key: SettingsKey<T>): Partial<T> {
    return this.groups.get(key) ?? {};
  }

  with<T extends object>(key: SettingsKey<T>, fields: Partial<T>): Settings {
    return new Settings(new Map(this.groups).set(key, { ...this.own(key), ...fields }), this.isRooted);
  }

  /** Not associative: `a.merge(b).merge(c)` can differ from `a.merge(b.merge(c))`. */
  merge(add: Settings): Settings {
    const known = merges.get(this)?.get(add);
    if (known) return known;
    const groups = new Map(this.groups);
    for (const [key, fields] of add.groups) {
      const base = groups.get(key) ?? (this.isRooted ? {} : undefined);
      groups.set(key, base ? key.merge(base, fields) : fields);
    }
    return remember(this, add, new Settings(groups, this.isRooted));
  }
}

function remember(base: Settings, add: Settings, merged: Settings): Settings {
  if (++mergeCount > MAX_REMEMBERED_MERGES) [merges, mergeCount] = [new WeakMap(), 0];
  merges.set(base, (merges.get(base) ?? new WeakMap()).set(add, merged));
  return merged;
}
