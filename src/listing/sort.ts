import { type Bytes, compareBytes, lowerCase, upperCase } from '../text/bytes.ts';
import type { Soon } from '../text/soon.ts';
import { SortKeys } from '../text/sort-keys.ts';
import { type Column, type Entries, type Entry, hasFlag, IndexFlag, type View } from './model.ts';
import { sortByKeys } from './radix-sort.ts';
import { countInSlices } from './slices.ts';

/** Adds one thing to sort by to the entry's key. */
type Part = (keys: SortKeys, entry: Entry) => void;

/** The plain list knows nothing but names, and so sorts by nothing else. */
const hasDetails = ({ flags }: View): boolean => (flags & (IndexFlag.FancyIndexing | IndexFlag.HTMLTable)) !== 0;

type AddText = (keys: SortKeys, text: Bytes) => void;

function textAdder(view: View, foldsCase = false): AddText {
  // The two orders fold in opposite directions, which moves `_` from before the letters to after them.
  return hasFlag(view, 'VersionSort')
    ? (keys, text) => keys.addVersion(foldsCase ? upperCase(text) : text)
    : (keys, text) => keys.addText(foldsCase ? lowerCase(text) : text);
}

function byName(add: AddText): Part {
  return (keys, { name }) => add(keys, name);
}

async function keysOf(count: number, addParts: (keys: SortKeys, index: number) => void): Promise<SortKeys> {
  const keys = new SortKeys(count);
  await countInSlices(count, (index) => {
    addParts(keys, index);
    keys.endKey();
  });
  return keys;
}

/** Texts that sort alike have the same rank. */
async function ranksOf(texts: readonly Bytes[], add: AddText): Promise<Map<Bytes, number>> {
  const keys = await keysOf(texts.length, (into, index) => add(into, texts[index] ?? ''));
  const order = await sortByKeys(keys, texts.length, () => 0);
  const ranks = new Map<Bytes, number>();
  let rank = 0;
  await countInSlices(order.length, (at) => {
    const index = order[at] ?? 0;
    if (at > 0 && keys.compare(order[at - 1] ?? 0, index) !== 0) rank++;
    ranks.set(texts[index] ?? '', rank);
  });
  return ranks;
}

/** By rank, as thousands of entries may share one long text. */
async function byCell(entries: Entries, cell: 'description' | 'owner', view: View): Promise<Part> {
  const texts = new Set<Bytes>();
  await countInSlices(entries.length, (index) => texts.add(entries.at(index)?.[cell] ?? ''));
  const ranks = await ranksOf([...texts], textAdder(view, view.foldsCase));
  return (keys, entry) => keys.addNumber(ranks.get(entry[cell] ?? '') ?? 0);
}

function byColumn(entries: Entries, view: View): Soon<Part | undefined> {
  const parts: Record<Column, () => Soon<Part | undefined>> = {
    N: () => undefined,
    M: () => (keys, entry) => keys.addNumber(Math.max(entry.modified ?? 0, 0)),
    S: () => (keys, entry) => keys.addNumber((entry.size ?? -1) + 1),
    D: () => byCell(entries, 'description', view),
    O: () => byCell(entries, 'owner', view),
  };
  return parts[view.column]();
}

/** A descending order is the reverse of the sorted one, and has the folders first too. */
function byKind({ descending }: View): Part {
  const [folders, files] = descending ? [1, 0] : [0, 1];
  return (keys, { kind }) => keys.addByte(kind === 'directory' ? folders : files);
}

/** From the one that counts most. */
async function partsOf(entries: Entries, view: View): Promise<Part[]> {
  return [
    hasDetails(view) && hasFlag(view, 'FoldersFirst') ? byKind(view) : undefined,
    hasDetails(view) ? await byColumn(entries, view) : undefined,
    hasFlag(view, 'IgnoreCase') || view.foldsCase ? byName(textAdder(view, true)) : undefined,
    byName(textAdder(view)),
  ].filter((part) => part !== undefined);
}

/** The places in `entries`, in the order that `view` asks for. */
export async function orderOf(entries: Entries, view: View): Promise<Uint32Array> {
  const parts = await partsOf(entries, view);
  const keys = await keysOf(entries.length, (into, index) => {
    const entry = entries.at(index);
    if (entry) for (const part of parts) part(into, entry);
  });
  // As versions, names that differ only in white space are alike.
  const byBytes = (a: number, b: number): number => compareBytes(entries.at(a)?.name ?? '', entries.at(b)?.name ?? '');
  const order = await sortByKeys(keys, entries.length, byBytes);
  // No two entries have one name, so there are no ties whose order this could turn.
  return view.descending ? order.reverse() : order;
}

export async function sortEntries(entries: readonly Entry[], view: View): Promise<Entry[]> {
  return Array.from(await orderOf(entries, view)).flatMap((index) => entries[index] ?? []);
}
