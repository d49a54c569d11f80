/**
 * The notation of the catalogue. A module's table has a row for each set of directives that share their facts:
 *
 *     where[!Section...]  override  arguments  Name...
 *
 * `where` and the sections after `!` are those of a `Placement`. `override` is `-`, `All`, or classes with commas.
 */
import { any, type Arg, flag, many, optional, raw, word } from '../../config/args.ts';
import { DirectiveError } from '../../config/diagnostic.ts';
import { OVERRIDE_CLASSES, type OverrideClass, type Placement, type SectionKind } from '../../config/directive.ts';

/** By the module's short name. */
export type Tables = Readonly<Record<string, string>>;

/** What Apache checks of a directive before it looks at the arguments' meaning. */
export interface Facts extends Placement {
  readonly args: readonly Arg<unknown>[];
}

const value = word('value');

const noneOrTwo: Arg<unknown> = {
  usage: '[value value]',
  read: (cursor) => {
    const pair = [optional(value).read(cursor), optional(value).read(cursor)];
    if (pair[0] && !pair[1]) throw new DirectiveError('it takes one or three arguments', { code: 'argument-count' });
    return pair;
  },
};

const ARGUMENTS: Readonly<Record<string, Facts['args']>> = {
  '0': [],
  '1': [value],
  '2': [value, value],
  '3': [value, value, value],
  '1-2': [value, optional(value)],
  '1-3': [value, optional(value), optional(value)],
  '2-3': [value, value, optional(value)],
  '1|3': [value, noneOrTwo],
  '0+': [any(value)],
  '1+': [many(value)],
  '2+': [value, many(value)],
  flag: [flag],
  raw: [raw('...')],
};

function readOverride(text: string): readonly OverrideClass[] {
  return OVERRIDE_CLASSES.filter((name) => text === 'All' || text.includes(name));
}

function readRow(row: string): [string, Facts][] {
  const [place = '', override = '', count = '', ...names] = row.match(/\S+/g) ?? [];
  const [where, ...notIn] = place.split('!') as [Placement['where'], ...SectionKind[]];
  const args = ARGUMENTS[count];
  if (!args) throw new Error(`the catalogue has a malformed row: ${row}`);
  const facts = { args, where, notIn, override: readOverride(override) };
  return names.map((name) => [name, facts]);
}

/** A module's directives, by name. */
export const readTable = (table: string): [string, Facts][] => table.split('\n').filter(Boolean).flatMap(readRow);
