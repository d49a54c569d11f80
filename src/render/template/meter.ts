/** Holds a rendering to its limits, and shares the thread with other clients. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Limits } from './data.ts';

/** Other clients get a turn after this long. */
const SLICE_MS = 8;
const STEPS_PER_CLOCK_READING = 256;

/** Rendering went past one of its limits, or nobody waits for it any more. */
export class RenderingStopped extends Error {}

/** A promise only if there is something to wait for: most steps have nothing, and must stay cheap. */
export type Wait = Promise<void> | undefined;

export class Meter {
  private steps = 0;
  private readonly started = performance.now();
  private sliceEnd = this.started + SLICE_MS;

  constructor(private readonly limits: Limits) {}

  /** True when it is time to read the clock. */
  countStep(): boolean {
    return ++this.steps % STEPS_PER_CLOCK_READING === 0;
  }

  readClock(): Wait {
    const { steps, seconds } = this.limits;
    const time = performance.now();
    if (this.steps > steps) throw new RenderingStopped(`it takes more than ${steps} steps`);
    if (time - this.started > seconds * 1000) throw new RenderingStopped(`it takes more than ${seconds} seconds`);
    return time < this.sliceEnd ? undefined : this.pause();
  }

  private async pause(): Promise<void> {
    await nextTurn();
    this.sliceEnd = performance.now() + SLICE_MS;
  }
}
