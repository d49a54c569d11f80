import { type Bytes, compareBytes, lowerCase, upperCase } from '../text/bytes.ts';
import { compareNaturally } from '../text/natural-order.ts';
import { type Column, type Entries, type Entry, hasFlag, IndexFlag, type View } from './model.ts';
import { sortInSlices } from './sliced-sort.ts';
import { countInSlices } from './slices.ts';

type Compare<T> = (a: T, b: T) => number;

/** One thing to sort by. It keeps a value for each entry that it is shown, and compares entries by their numbers. */
interface Key {
  readonly note: (entry: Entry) => void;
  readonly compare: Compare<number>;
}

function numberKey(valueOf: (entry: Entry) => number): Key {
  const values: number[] = [];
  return { note: (entry) => values.push(valueOf(entry)), compare: (a, b) => (values[a] ?? 0) - (values[b] ?? 0) };
}

function textKey(valueOf: (entry: Entry) => Bytes, compare: Compare<Bytes>): Key {
  const values: Bytes[] = [];
  return { note: (entry) => values.push(valueOf(entry)), compare: (a, b) => compare(values[a] ?? '', values[b] ?? '') };
}

const compareVersions: Compare<Bytes> = (a, b) => compareNaturally(a, b) || compareBytes(a, b);

/** The plain list knows nothing but names, and so sorts by nothing else. */
const hasDetails = ({ flags }: View): boolean => (flags & (IndexFlag.FancyIndexing | IndexFlag.HTMLTable)) !== 0;

/** From the one that counts most. */
function keysOf(view: View): Key[] {
  const isNatural = hasFlag(view, 'VersionSort');
  const compareText = isNatural ? compareNaturally : compareBytes;
  // The two orders fold in opposite directions, which moves `_` from before the letters to after them.
  const fold = isNatural ? upperCase : lowerCase;
  const cellKey = (cellOf: (entry: Entry) => Bytes | undefined): Key =>
    textKey((entry) => (view.foldsCase ? fold(cellOf(entry) ?? '') : (cellOf(entry) ?? '')), compareText);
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
    ...(hasFlag(view, 'IgnoreCase') || view.foldsCase ? [textKey(({ name }) => fold(name), compareText)] : []),
    textKey(({ name }) => name, isNatural ? compareVersions : compareBytes),
  ];
}

/** The places in `entries`, in the order that `view` asks for. */
export async function orderOf(entries: Entries, view: View): Promise<number[]> {
  const keys = keysOf(view);
  await countInSlices(entries.length, (index) => {
    const entry = entries.at(index);
    if (entry) for (const key of keys) key.note(entry);
  });
  const ascending = keys.map((key) => key.compare).reduce((first, then) => (a, b) => first(a, b) || then(a, b));
  const order = await sortInSlices(0, entries.length, ascending);
  // No two entries have one name, so there are no ties whose order this could turn.
  return view.descending ? order.reverse() : order;
}

export async function sortEntries(entries: readonly Entry[], view: View): Promise<Entry[]> {
  return (await orderOf(entries, view)).flatMap((index) => entries[index] ?? []);
}
