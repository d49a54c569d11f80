import { setImmediate as nextTurn } from 'node:timers/promises';
import type { SortKeys } from '../text/sort-keys.ts';

/** Up to this many keys are compared with one another, which is then quicker than counting. */
const MAX_COMPARED = 12;
const KEYS_PER_TURN = 100_000;

type Compare = (a: number, b: number) => number;

function countUpTo(count: number): Uint32Array {
  const numbers = new Uint32Array(count);
  for (let number = 0; number < count; number++) numbers[number] = number;
  return numbers;
}

/** Sorts by one byte after the other. A key is read a few times, where comparing would read it dozens of times. */
class RadixSort {
  readonly order: Uint32Array;
  private readonly spare: Uint32Array;
  /** For each place in `order`, the byte that is being sorted by. */
  private readonly bytes: Uint8Array;
  private readonly counts = new Uint32Array(256);
  /** The ranges of `order` that are still to do, as three numbers each: start, end, and how far their keys are alike. */
  private readonly ranges: number[];

  constructor(
    private readonly keys: SortKeys,
    count: number,
    private readonly breakTie: Compare,
  ) {
    this.order = countUpTo(count);
    this.spare = new Uint32Array(count);
    this.bytes = new Uint8Array(count);
    this.ranges = [0, count, 0];
  }

  /** Whether there is more to do. */
  advance(): boolean {
    for (let read = 0; read < KEYS_PER_TURN && this.ranges.length > 0;) read += this.sortNextRange();
    return this.ranges.length > 0;
  }

  /** Takes it one byte further, and returns its length. */
  private sortNextRange(): number {
    const { ranges, order } = this;
    const depth = ranges.pop() ?? 0;
    const end = ranges.pop() ?? 0;
    const start = ranges.pop() ?? 0;
    if (end - start <= MAX_COMPARED) this.insert(start, end, depth);
    else if (depth === this.keys.lengthOf(order[start] ?? 0)) order.subarray(start, end).sort(this.breakTie);
    else if (this.readBytes(start, end, depth) !== 0) this.split(start, end, depth);
    else ranges.push(start, end, depth + 1);
    return end - start;
  }

  /** Returns the bits in which they differ. */
  private readBytes(start: number, end: number, depth: number): number {
    const { keys, order, bytes } = this;
    let differences = 0;
    for (let at = start; at < end; at++) {
      const byte = keys.byteOf(order[at] ?? 0, depth);
      bytes[at] = byte;
      differences |= byte ^ (bytes[start] ?? 0);
    }
    return differences;
  }

  // One loop to a method: V8 optimises a long loop as it runs, and throws that code away at the next one.
  private split(start: number, end: number, depth: number): void {
    this.counts.fill(0);
    this.countBytes(start, end);
    this.openRanges(start, depth + 1);
    this.distribute(start, end);
  }

  private countBytes(start: number, end: number): void {
    const { order, spare, bytes, counts } = this;
    for (let at = start; at < end; at++) {
      const byte = bytes[at] ?? 0;
      counts[byte] = (counts[byte] ?? 0) + 1;
      spare[at] = order[at] ?? 0;
    }
  }

  private distribute(start: number, end: number): void {
    const { order, spare, bytes, counts } = this;
    for (let at = start; at < end; at++) {
      const byte = bytes[at] ?? 0;
      const place = counts[byte] ?? 0;
      order[place] = spare[at] ?? 0;
      counts[byte] = place + 1;
    }
  }

  /** Turns each count into the start of its range. */
  private openRanges(start: number, depth: number): void {
    const { counts, ranges } = this;
    for (let byte = 0, place = start; byte < counts.length; byte++) {
      const count = counts[byte] ?? 0;
      if (count > 1) ranges.push(place, place + count, depth);
      counts[byte] = place;
      place += count;
    }
  }

  private insert(start: number, end: number, depth: number): void {
    const { keys, order } = this;
    for (let next = start + 1; next < end; next++) {
      const key = order[next] ?? 0;
      let at = next;
      for (; at > start; at--) {
        const before = order[at - 1] ?? 0;
        if ((keys.compare(before, key, depth) || this.breakTie(before, key)) <= 0) break;
        order[at] = before;
      }
      order[at] = key;
    }
  }
}

/** The numbers of the first `count` keys, in their order. Other clients have their turn meanwhile. */
export async function sortByKeys(keys: SortKeys, count: number, breakTie: Compare): Promise<Uint32Array> {
  const sort = new RadixSort(keys, count, breakTie);
  while (sort.advance()) await nextTurn();
  return sort.order;
}
