import { type Bytes, lowerCase } from '../text/bytes.ts';
import type { Config } from './config.ts';
import type { Diagnostics } from './diagnostic.ts';
import type { Directive, SettingDirective, Statement } from './directive.ts';

type Fallback<T> = (name: Bytes, modules: ModuleSet) => T | undefined;

/** What a module adds to a registry: an entry, or an answer for the names that have none. */
export type Provision =
  | { readonly registry: object; readonly name: Bytes; readonly value: unknown }
  | { readonly registry: object; readonly fallback: Fallback<unknown> };

/** A place where modules extend one another by name: `Require` providers, output filters. */
export class Registry<T> {
  /** Never set: it keeps registries of different things from being taken for one another. */
  declare readonly holds?: T;

  provide(name: Bytes, value: T): Provision {
    return { registry: this, name, value };
  }

  /** For names that cannot be listed in advance, such as those of a third-party module. */
  provideOthers(fallback: Fallback<T>): Provision {
    return { registry: this, fallback };
  }
}

/** The entries of one registry. Only `get` consults the fallback. */
class Entries extends Map<Bytes, unknown> {
  fallback: ((name: Bytes) => unknown) | undefined;

  override get(name: Bytes): unknown {
    return super.get(name) ?? this.fallback?.(name);
  }
}

/** An unsupported directive that knows what is lost without it. */
export interface UnsupportedDirective extends SettingDirective {
  /** Whether it has what it guards or runs refused. */
  readonly refuses: boolean;
  /** Whether this line deserves the usual warning. */
  readonly isIgnored: (statement: Statement) => boolean;
}

export const isDescribed = (directive: Directive): directive is UnsupportedDirective => 'isIgnored' in directive;

/** What the loader needs to know of a module. */
export interface ConfigModule {
  /** `dir` for `LoadModule dir_module`. */
  readonly name: string;
  /** What `<IfModule>` may call it, if not `mod_NAME.c`. */
  readonly sourceFile?: string;
  /** On without a `LoadModule`. */
  readonly builtIn?: boolean;
  /** Only catalogued: off unless a `LoadModule` names it. */
  readonly unsupported?: boolean;
  /** A section's name starts with `<`. */
  readonly directives: Readonly<Record<string, Directive>>;
  readonly provides?: readonly Provision[];
  /** May take a statement that no loaded module declares, which is otherwise an error. */
  readonly adopt?: (statement: Statement, modules: ModuleSet) => Directive | undefined;
  /** Checks the finished configuration as a whole. */
  readonly check?: (config: Config, diagnostics: Diagnostics) => void;
}

export interface Declared {
  /** In its proper letter case. */
  readonly name: string;
  readonly directive: Directive;
  readonly module: ConfigModule;
}

/** The modules that exist, and those that a configuration has switched on. */
export class ModuleSet {
  /** The names of loaded modules that are not Apache's own. */
  readonly thirdParty: Bytes[] = [];
  /** The modules that `LoadModule` lines switched on, in their order. */
  readonly requested: Bytes[] = [];
  /** Whether any `LoadModule` line was read. */
  isExplicit = false;

  private readonly identifiers = new Set<Bytes>();
  private readonly declared = new Map<Bytes, Declared[]>();
  private readonly registries = new Map<object, Entries>();
  private owners: ReadonlyMap<Bytes, ConfigModule> | undefined;

  constructor(
    readonly available: readonly ConfigModule[],
    isOn: (module: ConfigModule) => boolean,
  ) {
    for (const module of available.filter(isOn)) this.switchOn(module);
  }

  get loaded(): ConfigModule[] {
    return this.available.filter((module) => this.has(module.name));
  }

  /** By its short name, such as `dir`. */
  has(name: Bytes): boolean {
    return this.identifiers.has(`${name}_module`);
  }

  /** By either name that `<IfModule>` takes: `dir_module` or `mod_dir.c`. */
  hasIdentifier(identifier: Bytes): boolean {
    return this.identifiers.has(identifier);
  }

  load(name: Bytes): void {
    this.isExplicit = true;
    if (this.has(name)) return;
    this.requested.push(name);
    const module = this.available.find((candidate) => candidate.name === name);
    if (!module) this.thirdParty.push(name);
    this.switchOn(module ?? { name, directives: {} });
  }

  /** The loaded modules' declarations of a directive. A few, such as `Listen`, belong to several modules. */
  find(name: Bytes): readonly Declared[] {
    return this.declared.get(lowerCase(name)) ?? [];
  }

  /** A module that declares a directive, whether it is loaded or not. */
  ownerOf(name: Bytes): ConfigModule | undefined {
    this.owners ??= new Map(
      this.available
        .flatMap((module) => Object.keys(module.directives).map((one) => [lowerCase(one), module] as const))
        .reverse(),
    );
    return this.owners.get(lowerCase(name));
  }

  /** A module that has an entry in a registry, whether it is loaded or not. */
  providerOf<T>(registry: Registry<T>, name: Bytes): ConfigModule | undefined {
    return this.available.find(({ provides }) =>
      provides?.some((one) => one.registry === registry && 'name' in one && one.name === name),
    );
  }

  /** The loaded modules' entries in a registry. */
  entries<T>(registry: Registry<T>): ReadonlyMap<Bytes, T> {
    return (this.registries.get(registry) ?? new Map()) as ReadonlyMap<Bytes, T>;
  }

  private switchOn(module: ConfigModule): void {
    this.identifiers.add(`${module.name}_module`).add(module.sourceFile ?? `mod_${module.name}.c`);
    for (const [name, directive] of Object.entries(module.directives)) {
      this.declared.set(lowerCase(name), [...this.find(name), { name, directive, module }]);
    }
    for (const provision of module.provides ?? []) {
      const entries = this.registries.get(provision.registry) ?? new Entries();
      this.registries.set(provision.registry, entries);
      if ('fallback' in provision) entries.fallback = (name) => provision.fallback(name, this);
      else entries.set(provision.name, provision.value);
    }
  }
}
