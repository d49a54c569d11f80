/** The settings that decide which other settings apply: nested sections, and the rules of the directory walk. */
import type { Bytes } from '../text/bytes.ts';
import { DEFAULT_OPTIONS, mergeOptions, type Options } from './options.ts';
import type { Overrides } from './scope.ts';
import type { PathSection, Section } from './section.ts';
import { concat, defineSettings } from './settings.ts';

/** An undefined part is a wildcard. */
export interface VirtualAddress {
  /** An IP address in canonical form, or a host name that is resolved at start. */
  readonly host: Bytes | undefined;
  readonly port: number | undefined;
}

export interface VirtualHostSection extends Section {
  readonly addresses: readonly VirtualAddress[];
}

export interface Structure {
  readonly virtualHosts: readonly VirtualHostSection[];
  readonly directories: readonly PathSection[];
  readonly locations: readonly PathSection[];
  readonly files: readonly PathSection[];
  readonly options: Options;
  /** Unset, `.htaccess` files are read and may hold nothing; with `AllowOverride None` they are not read. */
  readonly overrides: Overrides | undefined;
  /** In lower case. */
  readonly overrideList: readonly Bytes[];
  readonly accessFileNames: readonly Bytes[];
}

export const structure = defineSettings<Structure>({
  defaults: {
    virtualHosts: [],
    directories: [],
    locations: [],
    files: [],
    options: DEFAULT_OPTIONS,
    overrides: undefined,
    overrideList: [],
    accessFileNames: ['.htaccess'],
  },
  merge: (base, add) => ({
    directories: concat(base.directories, add.directories),
    locations: concat(base.locations, add.locations),
    files: concat(base.files, add.files),
    options: mergeOptions(base.options, add.options),
  }),
});
