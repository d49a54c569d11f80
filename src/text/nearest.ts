import { type Bytes, lowerCase } from './bytes.ts';

/** The number of letters to add, drop, change or swap with a neighbour. */
function distance(a: Bytes, b: Bytes): number {
  let [beforeLast, last] = [[0], Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const changed = (last[j] ?? 0) + (a[i] === b[j] ? 0 : 1);
      const swapped = i > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? (beforeLast[j - 1] ?? 0) + 1 : changed;
      row.push(Math.min(changed, swapped, (last[j + 1] ?? 0) + 1, (row[j] ?? 0) + 1));
    }
    [beforeLast, last] = [last, row];
  }
  return last[b.length] ?? 0;
}

/** The name that `typed` is most likely a slip for, in any letter case. Undefined if none is close. */
export function nearest(typed: Bytes, names: Iterable<Bytes>): Bytes | undefined {
  const wanted = lowerCase(typed);
  let best: Bytes | undefined;
  let bound = Math.min(Math.ceil(typed.length / 4), 3) + 1;
  for (const name of names) {
    if (Math.abs(name.length - typed.length) >= bound) continue;
    const edits = distance(wanted, lowerCase(name));
    if (edits < bound) [best, bound] = [name, edits];
  }
  return best;
}
