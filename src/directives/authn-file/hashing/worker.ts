/** The program of a hashing thread. The build turns it into the string `HASH_WORKER_SOURCE`. */
import { parentPort } from 'node:worker_threads';
import apacheMd5 from 'apache-md5';
import type { Bytes } from '../../../text/bytes.ts';
import { bcryptLike } from './bcrypt.ts';
import { type HashJob, type SlowScheme, slowSchemeOf } from './job.ts';
import { shaCryptLike } from './sha-crypt.ts';

type Hasher = (password: Bytes, hash: Bytes) => Bytes | Promise<Bytes>;

const HASHERS: Readonly<Record<SlowScheme, Hasher>> = {
  bcrypt: bcryptLike,
  // The package's types speak of a default export, but it exports the function itself.
  md5: apacheMd5 as unknown as Hasher,
  sha: shaCryptLike,
};

async function answer({ password, hash }: HashJob): Promise<void> {
  const scheme = slowSchemeOf(hash);
  parentPort?.postMessage(scheme ? await HASHERS[scheme](password, hash) : '');
}

parentPort?.on('message', (job: HashJob) => void answer(job));
