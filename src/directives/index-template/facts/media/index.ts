/** Images and audio are parsed on a thread of their own, where a crafted file can stall or exhaust nothing else. */
import { Worker } from 'node:worker_threads';
import type { OpenFile } from '../../../../disk/disk.ts';
import type { Facts } from '../../../../render/template/data.ts';
import { Threads } from '../../../../text/threads.ts';
import { Turns } from '../../../../text/turns.ts';
import { mediaWorkerSource } from '../../libraries.ts';
import type { Derivation } from '../../stamp-cache.ts';
import type { AudioJob, MediaJob } from './job.ts';

const TIME_LIMIT_MS = 5000;
const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 128 };
/** A JPEG's size comes after its previews and colour profile. */
const PICTURE_START_BYTES = 512 * 1024;
const ID3V2_HEADER_BYTES = 10;
const MAX_ID3V2_BYTES = 16 * 1024 * 1024;
const FRAMES_BYTES = 16 * 1024;
const ID3V1_BYTES = 128;

function requireSource(): string {
  const source = mediaWorkerSource();
  if (source === undefined) throw new Error('the reader of images and audio cannot be loaded');
  return source;
}

const startWorker = (): Worker =>
  new Worker(requireSource(), { eval: true, execArgv: [], resourceLimits: RESOURCE_LIMITS }).on(
    'error',
    () => undefined,
  );

const turns = new Turns(1);
const threads = new Threads<MediaJob, unknown>(startWorker, TIME_LIMIT_MS);

/** A file that is too much for the worker counts as unreadable, and so is not tried again. A missing reader does not. */
function ask(job: MediaJob): Promise<unknown> {
  requireSource();
  return threads.ask(job).catch(() => undefined);
}

const readUpTo = (file: OpenFile, start: number, length: number): Promise<Buffer> =>
  file.read(start, Math.max(0, Math.min(length, file.info.size - start)));

/** Its length is written with seven bits to the byte. */
function id3v2Length(header: Buffer): number {
  if (header.toString('latin1', 0, 3) !== 'ID3') return 0;
  return ID3V2_HEADER_BYTES + header.subarray(6).reduce((length, byte) => length * 128 + (byte & 0x7f), 0);
}

async function audioJob(file: OpenFile): Promise<AudioJob> {
  const { size } = file.info;
  const tagBytes = id3v2Length(await readUpTo(file, 0, ID3V2_HEADER_BYTES));
  const endStart = Math.max(size - ID3V1_BYTES, tagBytes);
  return {
    kind: 'audio',
    tag: await readUpTo(file, 0, tagBytes > MAX_ID3V2_BYTES ? 0 : tagBytes),
    frames: await readUpTo(file, tagBytes, FRAMES_BYTES),
    end: await readUpTo(file, endStart, ID3V1_BYTES),
    streamBytes: size - tagBytes,
  };
}

function inWorker<K extends MediaJob['kind']>(
  name: K,
  read: (file: OpenFile) => Promise<MediaJob>,
): Derivation<Facts[K]> {
  return {
    name,
    derive: (file) => turns.take(async () => (await ask(await read(file))) as Facts[K] | undefined),
    weigh: (fact) => JSON.stringify(fact).length * 2,
  };
}

export const PICTURE = inWorker('picture', async (file) => ({
  kind: 'picture',
  start: await readUpTo(file, 0, PICTURE_START_BYTES),
}));

export const AUDIO = inWorker('audio', audioJob);
