/** Runs stylesheets on threads of their own, where they hold up no other client and can be stopped. */
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { compiledLibxslt } from './binary.ts';
import type { Answer, Job } from './job.ts';

/** worker.ts, bundled. It is text and not a file, because a server that has given up root may be unable to read one. */
declare const XSLT_WORKER_SOURCE: string;

const MAX_WORKERS = 2;
const MAX_WAITING = 256;
const TIME_LIMIT_SECONDS = 10;
/** Enough for the 3,000 nested templates that libxslt allows. */
const STACK_MEGABYTES = 16;

const idle: Worker[] = [];
const waiting: (() => void)[] = [];
let busy = 0;

function createWorker(): Worker {
  const resourceLimits = { stackSizeMb: STACK_MEGABYTES };
  return new Worker(XSLT_WORKER_SOURCE, { eval: true, execArgv: [], workerData: compiledLibxslt(), resourceLimits });
}

async function run(job: Job): Promise<Answer['outcome']> {
  const worker = idle.pop() ?? createWorker();
  const signal = AbortSignal.timeout(TIME_LIMIT_SECONDS * 1000);
  try {
    worker.ref();
    worker.postMessage(job);
    const [{ outcome, isBloated }] = (await once(worker, 'message', { signal })) as [Answer];
    worker.unref();
    if (isBloated) await worker.terminate();
    else idle.push(worker);
    return outcome;
  } catch (error) {
    await worker.terminate();
    if (signal.aborted) return `it takes more than ${TIME_LIMIT_SECONDS} s`;
    throw error;
  }
}

/**
 * The job is made when its turn comes, so that those who wait hold no document. Undefined if too many wait, or if
 * `prepare` no longer wants the turn.
 */
export async function transformInWorker(
  prepare: () => Promise<Job | undefined>,
): Promise<Answer['outcome'] | undefined> {
  if (waiting.length >= MAX_WAITING) return undefined;
  if (busy < MAX_WORKERS) busy++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    const job = await prepare();
    return job && (await run(job));
  } finally {
    const next = waiting.shift();
    if (next) next();
    else busy--;
  }
}
