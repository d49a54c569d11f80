import { setImmediate as nextTurn } from 'node:timers/promises';

const RUN_LENGTH = 4096;
const MERGED_PER_TURN = 32_768;

type Compare<T> = (a: T, b: T) => number;

async function merge<T extends object>(left: readonly T[], right: readonly T[], compare: Compare<T>): Promise<T[]> {
  const merged: T[] = [];
  let [l, r] = [0, 0];
  for (let a = left[l], b = right[r]; a && b; a = left[l], b = right[r]) {
    const isLeftFirst = compare(a, b) <= 0;
    if (isLeftFirst) l++;
    else r++;
    if (merged.push(isLeftFirst ? a : b) % MERGED_PER_TURN === 0) await nextTurn();
  }
  return merged.concat(left.slice(l), right.slice(r));
}

/** A merge sort that lets other clients have their turn. */
export async function sortInSlices<T extends object>(items: readonly T[], compare: Compare<T>): Promise<T[]> {
  if (items.length <= RUN_LENGTH) return items.toSorted(compare);
  const middle = items.length >> 1;
  const left = await sortInSlices(items.slice(0, middle), compare);
  await nextTurn();
  return merge(left, await sortInSlices(items.slice(middle), compare), compare);
}
