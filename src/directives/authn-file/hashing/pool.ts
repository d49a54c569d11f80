/** Runs slow hashes on threads of their own, so that they hold up no other client. */
import { Worker } from 'node:worker_threads';
import type { Bytes } from '../../../text/bytes.ts';
import { Threads, ThreadTimeout } from '../../../text/threads.ts';
import { Turns } from '../../../text/turns.ts';
import type { HashJob } from './job.ts';

/** worker.ts, bundled. It is text and not a file, because a server that has given up root may be unable to read one. */
declare const HASH_WORKER_SOURCE: string;

/** Even on one core, so that a costly hash does not keep cheap ones waiting. */
const MAX_WORKERS = 4;
/** The costliest hash that htpasswd makes takes some seconds; a hand-made one could take days. */
const TIME_LIMIT_MS = 60_000;

const turns = new Turns(MAX_WORKERS);
const threads = new Threads<HashJob, Bytes>(
  () => new Worker(HASH_WORKER_SOURCE, { eval: true, execArgv: [] }),
  TIME_LIMIT_MS,
);

/** Never rejects. A job that is no longer wanted when its turn comes is skipped. */
export async function hashInWorker(job: HashJob, isWanted: () => boolean): Promise<Bytes | Error> {
  try {
    return await turns.take(async () => (isWanted() ? threads.ask(job) : new Error('the client has left')));
  } catch (error) {
    return error instanceof ThreadTimeout ? new Error(`its hash ${error.message}`) : (error as Error);
  }
}
