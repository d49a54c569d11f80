import { setImmediate as nextTurn } from 'node:timers/promises';

const RUN_LENGTH = 8192;
const MERGED_PER_TURN = 32_768;

type Compare = (a: number, b: number) => number;

class Merge {
  readonly merged: number[] = [];
  private inLeft = 0;
  private inRight = 0;

  constructor(
    private readonly left: readonly number[],
    private readonly right: readonly number[],
    private readonly compare: Compare,
  ) {}

  /** Whether there is more to do. */
  advance(): boolean {
    const { left, right, merged, compare } = this;
    const end = Math.min(merged.length + MERGED_PER_TURN, left.length + right.length);
    while (merged.length < end) {
      const isLeftFirst =
        this.inRight === right.length ||
        (this.inLeft < left.length && compare(left[this.inLeft] ?? 0, right[this.inRight] ?? 0) <= 0);
      merged.push((isLeftFirst ? left[this.inLeft++] : right[this.inRight++]) ?? 0);
    }
    return end < left.length + right.length;
  }
}

function countBefore(number: number, sorted: readonly number[], compare: Compare): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compare(sorted[middle] ?? 0, number) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Sorts the numbers from `start` to just before `end`, and lets other clients have their turn. */
export async function sortInSlices(start: number, end: number, compare: Compare): Promise<number[]> {
  if (end - start <= RUN_LENGTH) {
    const run = new Array<number>(end - start);
    for (let number = start; number < end; number++) run[number - start] = number;
    return run.sort(compare);
  }
  const middle = (start + end) >> 1;
  const left = await sortInSlices(start, middle, compare);
  await nextTurn();
  const right = await sortInSlices(middle, end, compare);
  // What lies outside the halves' overlap is in order already.
  const from = countBefore(right[0] ?? 0, left, compare);
  const to = countBefore(left.at(-1) ?? 0, right, compare);
  const merge = new Merge(left.slice(from), right.slice(0, to), compare);
  do await nextTurn();
  while (merge.advance());
  return left.slice(0, from).concat(merge.merged, right.slice(to));
}
