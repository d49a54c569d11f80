import { type Bytes, compareBytes, lowerCase, upperCase } from '../text/bytes.ts';
import { SortKeys } from '../text/sort-keys.ts';
import { type Column, type Entries, type Entry, hasFlag, IndexFlag, type View } from './model.ts';
import { sortByKeys } from './radix-sort.ts';
import { countInSlices } from './slices.ts';

/** Adds one thing to sort by to the entry's key. */
type Part = (keys: SortKeys, entry: Entry) => void;

/** The plain list knows nothing but names, and so sorts by nothing else. */
const hasDetails = ({ flags }: View): boolean => (flags & (IndexFlag.FancyIndexing | IndexFlag.HTMLTable)) !== 0;

function textPart(view: View, textOf: (entry: Entry) => Bytes | undefined, foldsCase = false): Part {
  const isVersion = hasFlag(view, 'VersionSort');
  // The two orders fold in opposite directions, which moves `_` from before the letters to after them.
  const fold = isVersion ? upperCase : lowerCase;
  return (keys, entry) => {
    const text = foldsCase ? fold(textOf(entry) ?? '') : (textOf(entry) ?? '');
    if (isVersion) keys.addVersion(text);
    else keys.addText(text);
  };
}

/** From the one that counts most. */
function partsOf(view: View): Part[] {
  const columns: Record<Column, Part | undefined> = {
    N: undefined,
    M: (keys, { modified = 0 }) => keys.addNumber(Math.max(modified, 0)),
    S: (keys, { size = -1 }) => keys.addNumber(size + 1),
    D: textPart(view, ({ description }) => description, view.foldsCase),
    O: textPart(view, ({ owner }) => owner, view.foldsCase),
  };
  // Folders come first in a descending order too.
  const byKind: Part = (keys, { kind }) => keys.addFlag((kind === 'directory') === view.descending);
  return [
    hasDetails(view) && hasFlag(view, 'FoldersFirst') ? byKind : undefined,
    hasDetails(view) ? columns[view.column] : undefined,
    hasFlag(view, 'IgnoreCase') || view.foldsCase ? textPart(view, ({ name }) => name, true) : undefined,
    textPart(view, ({ name }) => name),
  ].filter((part) => part !== undefined);
}

/** The places in `entries`, in the order that `view` asks for. */
export async function orderOf(entries: Entries, view: View): Promise<Uint32Array> {
  const parts = partsOf(view);
  const keys = new SortKeys(entries.length);
  await countInSlices(entries.length, (index) => {
    const entry = entries.at(index);
    if (entry) for (const part of parts) part(keys, entry);
    keys.endKey();
  });
  // As versions, names that differ only in white space are alike.
  const byName = (a: number, b: number): number => compareBytes(entries.at(a)?.name ?? '', entries.at(b)?.name ?? '');
  const order = await sortByKeys(keys, entries.length, byName);
  // No two entries have one name, so there are no ties whose order this could turn.
  return view.descending ? order.reverse() : order;
}

export async function sortEntries(entries: readonly Entry[], view: View): Promise<Entry[]> {
  return Array.from(await orderOf(entries, view)).flatMap((index) => entries[index] ?? []);
}
