/** The program of the thread that reads images and audio. The build bundles it as `#media-worker`. */
import { parentPort } from 'node:worker_threads';
import { readAudio } from './audio.ts';
import { bufferOf, type MediaJob } from './job.ts';
import { readPicture } from './picture.ts';

async function answer(job: MediaJob): Promise<void> {
  try {
    parentPort?.postMessage(job.kind === 'audio' ? await readAudio(job) : readPicture(bufferOf(job.start)));
  } catch {
    parentPort?.postMessage(undefined);
  }
}

parentPort?.on('message', (job: MediaJob) => void answer(job));
