/** Runs stylesheets on threads of their own, where they hold up no other client and can be stopped. */
import { Worker } from 'node:worker_threads';
import { Threads, ThreadTimeout } from '../../../text/threads.ts';
import { Turns } from '../../../text/turns.ts';
import { compiledLibxslt } from './binary.ts';
import type { Answer, Job } from './job.ts';

/** worker.ts, bundled. It is text and not a file, because a server that has given up root may be unable to read one. */
declare const XSLT_WORKER_SOURCE: string;

const MAX_WORKERS = 2;
const MAX_WAITING = 256;
const TIME_LIMIT_MS = 10_000;
/** Enough for the 3,000 nested templates that libxslt allows. */
const STACK_MEGABYTES = 16;

function createWorker(): Worker {
  const resourceLimits = { stackSizeMb: STACK_MEGABYTES };
  return new Worker(XSLT_WORKER_SOURCE, { eval: true, execArgv: [], workerData: compiledLibxslt(), resourceLimits });
}

const turns = new Turns(MAX_WORKERS);
const threads = new Threads<Job, Answer>(createWorker, TIME_LIMIT_MS, ({ isBloated }) => isBloated);

async function run(job: Job): Promise<Answer['outcome']> {
  try {
    return (await threads.ask(job)).outcome;
  } catch (error) {
    if (error instanceof ThreadTimeout) return `it ${error.message}`;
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
  if (turns.queueLength >= MAX_WAITING) return undefined;
  return turns.take(async () => {
    const job = await prepare();
    return job && run(job);
  });
}
