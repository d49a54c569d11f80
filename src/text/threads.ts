import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';

export class ThreadTimeout extends Error {}

/** Threads that answer each job with one message. One is started whenever none is idle, so callers take `Turns`. */
export class Threads<Job, Answer> {
  private readonly idle: Worker[] = [];

  /** A thread that `isSpent` after an answer is not used again. */
  constructor(
    private readonly start: () => Worker,
    private readonly limitMilliseconds: number,
    private readonly isSpent: (answer: Answer) => boolean = () => false,
  ) {}

  /** A thread that fails or runs out of time is stopped. */
  async ask(job: Job): Promise<Answer> {
    const worker = this.idle.pop() ?? this.start();
    const signal = AbortSignal.timeout(this.limitMilliseconds);
    try {
      worker.ref();
      worker.postMessage(job);
      const [answer] = (await once(worker, 'message', { signal })) as [Answer];
      worker.unref();
      if (this.isSpent(answer)) await worker.terminate();
      else this.idle.push(worker);
      return answer;
    } catch (error) {
      await worker.terminate();
      throw signal.aborted ? new ThreadTimeout(`takes more than ${this.limitMilliseconds / 1000} s`) : error;
    }
  }
}
