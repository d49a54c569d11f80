/** Takes settings apart into the smallest pieces that one line can give and another can take away. */
import type { Options } from '../../config/options.ts';
import type { Settings, SettingsKey } from '../../config/settings.ts';
import { structure } from '../../config/structure.ts';
import type { Extensions } from '../../directives/mime/settings.ts';
import { mimeSettings } from '../../directives/mime/settings.ts';
import { rewriteSettings } from '../../directives/rewrite/settings.ts';
import { type FlagState, indexSettings } from '../../listing/settings.ts';
import { Table } from '../../text/table.ts';

/** A string says what a field or an entry holds. An object is a rule in a list, and stays itself through any merge. */
export type Fact = string | object;

/** A section asks for more than may come of it: `IndexOptions +XHTML` takes effect only in a merge. */
type Side = 'asked' | 'merged';

/** Marks a fact that only clears the ground, such as an empty list. It speaks for a line that has no other. */
const BLANK = ' is blank';

export const isBlank = (fact: Fact): boolean => typeof fact === 'string' && fact.endsWith(BLANK);

const isObject = (value: unknown): value is object => Object(value) === value;

/** The lists within a rule whose members come from lines of their own, as a `RewriteCond` does. */
const NESTED_LISTS = ['rules', 'conditions', 'providers'];

function membersOf(rule: object): object[] {
  const members = NESTED_LISTS.flatMap((name) => Reflect.get(rule, name) as unknown).filter(isObject);
  return members.flatMap((member) => [member, ...membersOf(member)]);
}

const ids = new WeakMap<object, number>();
let lastId = 0;

function idOf(value: object): number {
  if (!ids.has(value)) ids.set(value, ++lastId);
  return ids.get(value) ?? 0;
}

function factsIn(slot: string, value: unknown): Fact[] {
  if (!isObject(value)) return [`${slot}=${JSON.stringify(value)}`];
  if (Array.isArray(value)) {
    const facts = value.flatMap((item) => (isObject(item) ? [item, ...membersOf(item)] : factsIn(slot, item)));
    return facts.length > 0 ? facts : [slot + BLANK];
  }
  if (value instanceof Map || value instanceof Table)
    return [...(value as Iterable<[string, unknown]>)].flatMap(([name, entry]) => factsIn(`${slot}/${name}`, entry));
  // What holds rules is made anew for each one that is added, so only the rules count.
  const members = membersOf(value);
  return members.length > 0 ? members : [`${slot}#${idOf(value)}`];
}

function bitFacts({ enabled, added, removed }: FlagState, side: Side): Fact[] {
  const on = side === 'asked' ? enabled | added : enabled;
  return Array.from({ length: 31 }, (_, bit) => [
    on & (1 << bit) ? `+${bit}` : [],
    removed & (1 << bit) ? `-${bit}` : [],
  ]).flat(2);
}

const optionFacts = (options: Options, side: Side): Fact[] => [
  ...bitFacts(options, side),
  ...(options.relative ? [] : [`options${BLANK}`]),
];

const extensionFacts = (extensions: Extensions): Fact[] =>
  [...extensions].flatMap(([extension, traits]) => factsIn(extension, new Map(Object.entries(traits))));

/** The fields that are not taken apart by their shape alone. */
const READERS = new Map<object, Readonly<Record<string, (value: never, side: Side) => Fact[]>>>([
  [structure, { options: optionFacts }],
  [indexSettings, { flags: bitFacts }],
  [mimeSettings, { extensions: extensionFacts }],
  // Every line of the module notes where it stands.
  [rewriteSettings, { directory: () => [] }],
]);

export function factsOf(
  settings: Settings,
  key: SettingsKey<object>,
  fields: ReadonlySet<string>,
  side: Side,
): Set<Fact> {
  const written = Object.entries(settings.own(key)).filter(([field]) => fields.has(field));
  return new Set(
    written.flatMap(([field, value]) => READERS.get(key)?.[field]?.(value as never, side) ?? factsIn(field, value)),
  );
}
