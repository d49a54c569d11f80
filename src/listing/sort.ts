import { type Bytes, compareBytes, lowerCase, upperCase } from '../text/bytes.ts';
import { compareNaturally } from '../text/natural-order.ts';
import { type Column, type Entry, hasFlag, IndexFlag, type View } from './model.ts';
import { sortInSlices } from './sliced-sort.ts';

interface Row {
  readonly entry: Entry;
  /** The name as `IgnoreCase` sees it. */
  readonly folded: Bytes;
}

type Compare<T> = (a: T, b: T) => number;

function byColumn(column: Column, compareText: Compare<Bytes>): Compare<Entry> {
  if (column === 'M') return (a, b) => Math.max(a.modified ?? 0, 0) - Math.max(b.modified ?? 0, 0);
  if (column === 'S') return (a, b) => (a.size ?? -1) - (b.size ?? -1);
  if (column === 'D') return (a, b) => compareText(a.description ?? '', b.description ?? '');
  if (column === 'O') return (a, b) => compareText(a.owner ?? '', b.owner ?? '');
  return () => 0;
}

export async function sortEntries(entries: readonly Entry[], view: View): Promise<Entry[]> {
  const isNatural = hasFlag(view, 'VersionSort');
  const compareText = isNatural ? compareNaturally : compareBytes;
  // The two orders fold in opposite directions, which moves `_` from before the letters to after them.
  const fold: (text: Bytes) => Bytes =
    hasFlag(view, 'IgnoreCase') || view.foldsCase ? (isNatural ? upperCase : lowerCase) : () => '';
  // The plain list knows nothing but names, and so sorts by nothing else.
  const hasDetails = (view.flags & (IndexFlag.FancyIndexing | IndexFlag.HTMLTable)) !== 0;
  const compareCells: Compare<Bytes> = view.foldsCase ? (a, b) => compareText(fold(a), fold(b)) : compareText;
  const compareColumn = byColumn(hasDetails ? view.column : 'N', compareCells);
  const foldersFirst = hasDetails && hasFlag(view, 'FoldersFirst');

  const ascending: Compare<Row> = ({ entry: a, folded: x }, { entry: b, folded: y }) =>
    compareColumn(a, b) ||
    (x === y ? 0 : compareText(x, y)) ||
    compareText(a.name, b.name) ||
    compareBytes(a.name, b.name);
  const compare: Compare<Row> = (a, b) => {
    if (foldersFirst && a.entry.kind !== b.entry.kind) return a.entry.kind === 'directory' ? -1 : 1;
    return view.descending ? ascending(b, a) : ascending(a, b);
  };
  const rows = await sortInSlices(
    entries.map((entry) => ({ entry, folded: fold(entry.name) })),
    compare,
  );
  return rows.map(({ entry }) => entry);
}
