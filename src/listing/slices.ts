import { setImmediate as nextTurn } from 'node:timers/promises';
import { settle } from '../request/exchange.ts';

/** Other clients get a turn after this long. */
const SLICE_MS = 8;
const STEPS_PER_CLOCK_READING = 16;

/** Counts up to `count` in slices of time. A step that has to wait for slow work is taken again. */
export class Slices {
  private next = 0;

  constructor(private readonly count: number) {}

  /** `slice` calls `take` once. */
  async run(slice: () => void): Promise<void> {
    await settle(slice);
    while (this.next < this.count) await nextTurn().then(() => settle(slice));
  }

  take(step: (index: number) => void): void {
    const deadline = performance.now() + SLICE_MS;
    while (this.next < this.count) {
      step(this.next);
      if (++this.next % STEPS_PER_CLOCK_READING === 0 && performance.now() > deadline) return;
    }
  }
}

export function countInSlices(count: number, step: (index: number) => void): Promise<void> {
  const slices = new Slices(count);
  return slices.run(() => slices.take(step));
}
