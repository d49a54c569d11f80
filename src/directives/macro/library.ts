import { DirectiveError, type Place } from '../../config/diagnostic.ts';
import type { ReadContext } from '../../config/directive.ts';
import type { Reader } from '../../config/reader.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import type { Template } from './template.ts';

/** Each macro can double the one before it, so all that they add to one configuration or `.htaccess` is limited. */
const MAX_CONFIG_BYTES = 32 * 1024 * 1024;
const MAX_HTACCESS_BYTES = 256 * 1024;

/** The warnings that can be turned off, for one macro or for all. */
export const LENIENCIES = ['IgnoreEmptyArgs', 'IgnoreBadNesting'] as const;
export type Leniency = (typeof LENIENCIES)[number];

export interface Macro {
  /** In lower case. */
  readonly name: Bytes;
  readonly place: Place;
  readonly template: Template;
  readonly leniencies: readonly Leniency[];
}

/** The macros that are known while one configuration or `.htaccess` is read. */
export class Library {
  readonly macros: Map<Bytes, Macro>;
  readonly leniencies: Set<Leniency>;
  private spent = 0;

  constructor(
    private readonly maxBytes: number,
    inherited?: Library,
  ) {
    this.macros = new Map(inherited?.macros);
    this.leniencies = new Set(inherited?.leniencies);
  }

  get(name: Bytes): Macro {
    const macro = this.macros.get(lowerCase(name));
    if (!macro) throw new DirectiveError(`no macro "${name}" is defined`, { code: 'unknown-macro', word: name });
    return macro;
  }

  ignores(leniency: Leniency, macro: Macro): boolean {
    return this.leniencies.has(leniency) || macro.leniencies.includes(leniency);
  }

  spend(bytes: number): void {
    this.spent += bytes;
    if (this.spent > this.maxBytes) {
      throw new DirectiveError(`macros expand to more than ${this.maxBytes} bytes`, { code: 'limit-exceeded' });
    }
  }
}

const createMainLibrary = (): Library => new Library(MAX_CONFIG_BYTES);
const htaccessLibraries = new WeakMap<Reader, Library>();

/** An `.htaccess` works on a copy. In Apache its macros outlive it, and so can change what another site's file means. */
export function libraryOf({ reader, environment }: ReadContext): Library {
  const main = environment.shared(createMainLibrary);
  if (!reader.htaccess) return main;
  const library = htaccessLibraries.get(reader) ?? new Library(MAX_HTACCESS_BYTES, main);
  htaccessLibraries.set(reader, library);
  return library;
}
