import type { Bytes } from '../text/bytes.ts';
import type { Arg, ArgValues } from './args.ts';
import type { Diagnostics, Place } from './diagnostic.ts';
import type { Environment } from './environment.ts';
import type { Reader } from './reader.ts';
import type { Scope } from './scope.ts';
import type { Section, SectionBuilder } from './section.ts';

export const OVERRIDE_CLASSES = ['AuthConfig', 'FileInfo', 'Indexes', 'Limit', 'Options'] as const;
export type OverrideClass = (typeof OVERRIDE_CLASSES)[number];

export type SectionKind = 'Directory' | 'Files' | 'Location' | 'If' | 'Limit' | 'Proxy';

/** Where a directive may stand. */
export interface Placement {
  /**
   * - `global`: outside every section;
   * - `server`: there, or directly in a `<VirtualHost>`;
   * - `directory`: in `<Directory>`, `<Files>`, `<Location>` and `<If>`;
   * - `anywhere`: all of these.
   *
   * The default follows from `override`, as in Apache: `directory` for AuthConfig and Limit, else `anywhere`.
   */
  readonly where?: 'global' | 'server' | 'directory' | 'anywhere';
  /** The `AllowOverride` classes, any one of which admits it to `.htaccess`. Without one it is never admitted. */
  readonly override?: OverrideClass | readonly OverrideClass[];
  /** Sections that it may not stand in, at any depth. */
  readonly notIn?: readonly SectionKind[];
}

interface Declaration extends Placement {
  readonly args: readonly Arg<unknown>[];
  readonly help: string;
  /** `inert` tunes something that only Apache has; `unsupported` is named in a warning. */
  readonly support: 'implemented' | 'inert' | 'unsupported';
}

/** A directive, or a section with its body, once includes, conditions and variables are resolved. */
export interface Statement {
  /** A section's name starts with `<`. */
  readonly name: Bytes;
  readonly rawArgs: Bytes;
  readonly place: Place;
  readonly body: readonly Statement[];
}

export interface DirectiveContext {
  readonly statement: Statement;
  readonly scope: Scope;
  readonly section: SectionBuilder;
  readonly environment: Environment;
  readonly diagnostics: Diagnostics;
  warn(code: string, message: Bytes): void;
  /** Applies the statement's body to the section that it stands in, as `<Limit>` does. */
  applyBody(changes?: Partial<Scope>): void;
  /** Makes a section of its own from the statement's body, as `<Directory>` does. */
  buildSection(changes: Partial<Scope>): Section;
}

/** Made by `SettingsKey.directive`. It runs once every file is read. */
export interface SettingDirective extends Declaration {
  readonly stage: 'apply';
  readonly apply: (args: unknown[], context: DirectiveContext) => void;
}

export interface ReadContext {
  readonly place: Place;
  readonly reader: Reader;
  readonly environment: Environment;
}

/** What a reading directive turns into: statements, or for a section, whether to keep its body. */
export type ReadResult = readonly Statement[] | boolean | undefined;

/** Runs while the text is read, and so decides what is read: `Include`, `Define`, `<IfModule>`. */
export interface ReadingDirective extends Declaration {
  readonly stage: 'read';
  readonly read: (args: unknown[], context: ReadContext) => ReadResult;
}

export type Directive = SettingDirective | ReadingDirective;

interface ReadingSpec<A extends readonly Arg<unknown>[]> extends Omit<Declaration, 'support'> {
  readonly args: A;
  readonly read: (args: ArgValues<A>, context: ReadContext) => ReadResult;
}

export function readingDirective<const A extends readonly Arg<unknown>[]>(spec: ReadingSpec<A>): ReadingDirective {
  return {
    ...spec,
    stage: 'read',
    support: 'implemented',
    read: (args, context) => spec.read(args as ArgValues<A>, context),
  };
}

/** A directive that is checked and then has no effect. */
export function inertDirective(spec: Omit<Declaration, 'support'>): SettingDirective {
  return { ...spec, stage: 'apply', support: 'inert', apply: () => undefined };
}

/** `<Directory>` for the name `<Directory`. */
export const displayName = (name: Bytes): Bytes => (name.startsWith('<') ? `${name}>` : name);
