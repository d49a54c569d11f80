import type { Bytes } from '../text/bytes.ts';
import type { Regex } from '../text/pcre/regex.ts';
import type { Matcher } from '../text/wildcard.ts';
import type { Directive, Statement } from './directive.ts';
import { keepsHistory } from './growing.ts';
import { Settings, type SettingsKey } from './settings.ts';

export interface AppliedDirective {
  readonly statement: Statement;
  readonly directive: Directive;
}

/** What a line has written to one group of settings. */
export interface Write {
  /** More than one only for the rest of a very long table. */
  readonly statements: Statement[];
  readonly fields: Set<string>;
  /** The section as it was afterwards. */
  settings: Settings;
}

/** Each write holds on to a copy of the list that it added to, so the lines beyond this many share one. */
const MAX_WRITES = 500;

/** The main server, a `<VirtualHost>`, a `<Directory>` or one of its kin, or an `.htaccess`. */
export interface Section {
  /** The opening tag, or the path of the file for the main server and an `.htaccess`. */
  readonly origin: Statement | Bytes;
  readonly settings: Settings;
  /** The lines that made the settings, in order. */
  readonly directives: readonly AppliedDirective[];
  /** For each group of settings, the writes in order. Undefined without `keepHistory`. */
  readonly history?: ReadonlyMap<object, readonly Write[]> | undefined;
}

/** A `<Directory>`, `<Files>` or `<Location>`. */
export interface PathSection extends Section {
  readonly path: Bytes;
  /** At most one of these two is set; with neither, `path` is literal. */
  readonly regex?: Regex;
  readonly glob?: Matcher;
}

export class SectionBuilder {
  private readonly directives: AppliedDirective[] = [];
  private readonly history = keepsHistory() ? new Map<object, Write[]>() : undefined;

  constructor(
    private readonly origin: Section['origin'],
    private settings = Settings.EMPTY,
  ) {}

  own<T extends object>(key: SettingsKey<T>): Partial<T> {
    return this.settings.own(key);
  }

  update<T extends object>(key: SettingsKey<T>, fields: Partial<T>): void {
    this.settings = this.settings.with(key, fields);
    if (this.history) this.remember(this.history, key, Object.keys(fields));
  }

  record(applied: AppliedDirective): void {
    this.directives.push(applied);
  }

  build(): Section {
    return { origin: this.origin, settings: this.settings, directives: this.directives, history: this.history };
  }

  private remember(history: Map<object, Write[]>, key: object, fields: readonly string[]): void {
    const statement = this.directives.at(-1)?.statement;
    // A nested section is no setting: the lines inside it are.
    if (!statement || statement.name.startsWith('<')) return;
    const writes = history.get(key) ?? [];
    history.set(key, writes);
    let write = writes.at(-1);
    const isSameLine = write?.statements.at(-1) === statement;
    if (!write || (!isSameLine && writes.length < MAX_WRITES))
      writes.push((write = { statements: [], fields: new Set(), settings: this.settings }));
    if (!isSameLine) write.statements.push(statement);
    for (const field of fields) write.fields.add(field);
    write.settings = this.settings;
  }
}
