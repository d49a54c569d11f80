import { type Bytes, compareBytes, lowerCase, upperCase } from '../text/bytes.ts';
import { NaturalOrder } from '../text/natural-order.ts';
import { type Column, type Entries, type Entry, hasFlag, IndexFlag, type View } from './model.ts';
import { sortInSlices } from './sliced-sort.ts';
import { countInSlices } from './slices.ts';

/** Compares entries by their places in the list. */
type Compare = (a: number, b: number) => number;

/** One thing to sort by. */
type Key = (entries: Entries) => Promise<Compare>;

function keyOf<Value>(valueOf: (entry: Entry) => Value, comparerOf: (values: readonly Value[]) => Compare): Key {
  return async (entries) => {
    const values = new Array<Value>(entries.length);
    await countInSlices(entries.length, (index) => {
      const entry = entries.at(index);
      if (entry) values[index] = valueOf(entry);
    });
    return comparerOf(values);
  };
}

const andThenBy =
  (first: Compare, second: Compare): Compare =>
  (a, b) =>
    first(a, b) || second(a, b);

const byNumber =
  (values: readonly number[]): Compare =>
  (a, b) =>
    (values[a] ?? 0) - (values[b] ?? 0);

const byBytes =
  (values: readonly Bytes[]): Compare =>
  (a, b) =>
    compareBytes(values[a] ?? '', values[b] ?? '');

function naturally(values: readonly Bytes[]): Compare {
  const order = new NaturalOrder(values);
  return (a, b) => order.compare(a, b);
}

const naturallyOrByBytes = (values: readonly Bytes[]): Compare => andThenBy(naturally(values), byBytes(values));

const numberKey = (valueOf: (entry: Entry) => number): Key => keyOf(valueOf, byNumber);

/** The plain list knows nothing but names, and so sorts by nothing else. */
const hasDetails = ({ flags }: View): boolean => (flags & (IndexFlag.FancyIndexing | IndexFlag.HTMLTable)) !== 0;

/** From the one that counts most. */
function keysOf(view: View): Key[] {
  const isNatural = hasFlag(view, 'VersionSort');
  const byText = isNatural ? naturally : byBytes;
  // The two orders fold in opposite directions, which moves `_` from before the letters to after them.
  const fold = isNatural ? upperCase : lowerCase;
  const cellKey = (cellOf: (entry: Entry) => Bytes | undefined): Key =>
    keyOf((entry) => (view.foldsCase ? fold(cellOf(entry) ?? '') : (cellOf(entry) ?? '')), byText);
  const columns: Record<Column, () => Key[]> = {
    N: () => [],
    M: () => [numberKey(({ modified = 0 }) => Math.max(modified, 0))],
    S: () => [numberKey(({ size = -1 }) => size)],
    D: () => [cellKey(({ description }) => description)],
    O: () => [cellKey(({ owner }) => owner)],
  };
  // Folders come first in a descending order too.
  const folderRank = view.descending ? 1 : -1;
  const foldersFirst = hasDetails(view) && hasFlag(view, 'FoldersFirst');
  return [
    ...(foldersFirst ? [numberKey(({ kind }) => (kind === 'directory' ? folderRank : 0))] : []),
    ...(hasDetails(view) ? columns[view.column]() : []),
    ...(hasFlag(view, 'IgnoreCase') || view.foldsCase ? [keyOf(({ name }) => fold(name), byText)] : []),
    keyOf(({ name }) => name, isNatural ? naturallyOrByBytes : byBytes),
  ];
}

/** The places in `entries`, in the order that `view` asks for. */
export async function orderOf(entries: Entries, view: View): Promise<number[]> {
  const comparers: Compare[] = [];
  for (const key of keysOf(view)) comparers.push(await key(entries));
  const ascending = comparers.reduce(andThenBy);
  const order = await sortInSlices(0, entries.length, ascending);
  // No two entries have one name, so there are no ties whose order this could turn.
  return view.descending ? order.reverse() : order;
}

export async function sortEntries(entries: readonly Entry[], view: View): Promise<Entry[]> {
  return (await orderOf(entries, view)).flatMap((index) => entries[index] ?? []);
}
