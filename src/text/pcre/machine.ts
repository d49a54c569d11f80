import type { Bytes } from '../bytes.ts';
import { RegexTimeout } from './regex.ts';

/** About a tenth of a second. Counting steps, not time, gives the same answer on a busy machine. */
const MAX_STEPS = 5_000_000;
const MAX_REMEMBERED = 1_000_000;

export const UNSET = -1;

/** A piece of a compiled pattern. Gives the step that follows, or nothing when it fails. */
export type Step = (machine: Machine) => Step | undefined;

/** The step that ends a run with success. */
export const ACCEPT: Step = () => undefined;

interface Retry {
  readonly step: Step;
  position: number;
  /** The step is tried at each position down to this one. */
  readonly lowest: number;
  readonly undoLength: number;
}

/** The state of one backtracking search. Its stacks are on the heap, so long subjects cannot overflow the real one. */
export class Machine {
  position = 0;
  private stepsLeft = MAX_STEPS;
  private readonly registers: number[];
  /** Pairs of a register and its former value. */
  private readonly undoLog: number[] = [];
  private readonly retries: Retry[] = [];

  constructor(
    private readonly source: Bytes,
    registerCount: number,
    readonly subject: Bytes,
    readonly searchStart: number,
  ) {
    this.registers = new Array<number>(registerCount).fill(UNSET);
  }

  get(register: number): number {
    return this.registers[register] ?? UNSET;
  }

  set(register: number, value: number): void {
    this.undoLog.push(register, this.get(register));
    this.registers[register] = value;
  }

  /** Should what follows fail, `step` is tried here, and then at each position down to `lowest`. */
  remember(step: Step, lowest = this.position): void {
    this.retries.push({ step, position: this.position, lowest, undoLength: this.undoLog.length });
  }

  spend(steps: number): void {
    this.stepsLeft -= steps;
    if (this.stepsLeft < 0 || this.retries.length + this.undoLog.length > MAX_REMEMBERED) {
      throw new RegexTimeout(`the regular expression ${this.source} takes too long`);
    }
  }

  /** Runs to the first success, which is final. A failure leaves the position and the registers as they were. */
  run(first: Step): boolean {
    const { position } = this;
    const floor = this.retries.length;
    const undoLength = this.undoLog.length;
    let step: Step | undefined = first;
    while (step && step !== ACCEPT) {
      this.spend(1);
      step = step(this) ?? this.backtrack(floor);
    }
    if (step) this.retries.length = floor;
    else this.restore(position, undoLength);
    return step !== undefined;
  }

  private backtrack(floor: number): Step | undefined {
    const retry = this.retries.length > floor ? this.retries.at(-1) : undefined;
    if (!retry) return undefined;
    this.restore(retry.position, retry.undoLength);
    if (retry.position-- === retry.lowest) this.retries.pop();
    return retry.step;
  }

  private restore(position: number, undoLength: number): void {
    this.position = position;
    while (this.undoLog.length > undoLength) {
      const value = this.undoLog.pop() ?? UNSET;
      this.registers[this.undoLog.pop() ?? 0] = value;
    }
  }
}
