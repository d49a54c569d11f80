/** Runs slow hashes on threads of their own, so that they hold up no other client. */
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Bytes } from '../../../text/bytes.ts';
import type { HashJob } from './job.ts';

/** worker.ts, bundled. It is text and not a file, because a server that has given up root may be unable to read one. */
declare const HASH_WORKER_SOURCE: string;

/** Even on one core, so that a costly hash does not keep cheap ones waiting. */
const MAX_WORKERS = 4;
/** The costliest hash that htpasswd makes takes some seconds; a hand-made one could take days. */
const TIME_LIMIT_MS = 60_000;

const idle: Worker[] = [];
const waiting: (() => void)[] = [];
let busy = 0;

async function takeTurn(): Promise<void> {
  if (busy < MAX_WORKERS) busy++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
}

function endTurn(): void {
  const next = waiting.shift();
  if (next) next();
  else busy--;
}

async function run(job: HashJob): Promise<Bytes> {
  const worker = idle.pop() ?? new Worker(HASH_WORKER_SOURCE, { eval: true, execArgv: [] });
  try {
    worker.ref();
    worker.postMessage(job);
    const [computed] = (await once(worker, 'message', { signal: AbortSignal.timeout(TIME_LIMIT_MS) })) as [Bytes];
    worker.unref();
    idle.push(worker);
    return computed;
  } catch (error) {
    void worker.terminate();
    throw error;
  }
}

/** Never rejects. A job that is no longer wanted when its turn comes is skipped. */
export async function hashInWorker(job: HashJob, isWanted: () => boolean): Promise<Bytes | Error> {
  await takeTurn();
  try {
    return isWanted() ? await run(job) : new Error('the client has left');
  } catch (error) {
    const failure = error as Error;
    return failure.name === 'AbortError' ? new Error(`its hash takes more than ${TIME_LIMIT_MS / 1000} s`) : failure;
  } finally {
    endTurn();
  }
}
