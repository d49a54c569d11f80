/** The program of a thread that runs libxslt. The build turns it into the string `XSLT_WORKER_SOURCE`. */
import { parentPort, workerData } from 'node:worker_threads';
import type { Answer, Job } from './job.ts';
import { transform } from './libxslt.ts';
import { Sandbox } from './sandbox.ts';

const MAX_KEPT_BYTES = 64 * 1024 * 1024;

const sandbox = new Sandbox();

function attempt(job: Job): Answer['outcome'] {
  try {
    return transform(workerData as object, sandbox, job);
  } catch (error) {
    return (error as Error).message;
  }
}

parentPort?.on('message', (job: Job) => {
  const outcome = attempt(job);
  parentPort?.postMessage({ outcome, isBloated: sandbox.heap.length > MAX_KEPT_BYTES } satisfies Answer);
});
