import type { Bytes } from '../text/bytes.ts';
import type { Regex } from '../text/pcre/regex.ts';
import type { Matcher } from '../text/wildcard.ts';
import type { Directive, Statement } from './directive.ts';
import { Settings, type SettingsKey } from './settings.ts';

export interface AppliedDirective {
  readonly statement: Statement;
  readonly directive: Directive;
}

/** The main server, a `<VirtualHost>`, a `<Directory>` or one of its kin, or an `.htaccess`. */
export interface Section {
  /** The opening tag, or the path of the file for the main server and an `.htaccess`. */
  readonly origin: Statement | Bytes;
  readonly settings: Settings;
  /** The lines that made the settings, in order. */
  readonly directives: readonly AppliedDirective[];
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

  constructor(
    private readonly origin: Section['origin'],
    private settings = Settings.EMPTY,
  ) {}

  own<T extends object>(key: SettingsKey<T>): Partial<T> {
    return this.settings.own(key);
  }

  update<T extends object>(key: SettingsKey<T>, fields: Partial<T>): void {
    this.settings = this.settings.with(key, fields);
  }

  record(applied: AppliedDirective): void {
    this.directives.push(applied);
  }

  build(): Section {
    return { origin: this.origin, settings: this.settings, directives: this.directives };
  }
}
