/**
 * Starts the requests that one turn of the event loop has read, all together. They can then share each `stat`, and still
 * none of them is judged by one that was made before it came.
 */
import { atOneMoment, type Disk } from '../disk/disk.ts';
import { renewBudget } from '../text/pcre/budget.ts';

/** Keeps the time between a check and its use short. */
const MAX_STARTS_AT_A_MOMENT = 64;

interface Batch {
  readonly disk: Disk;
  readonly starts: (() => void)[];
  readonly writes: (() => void)[];
}

let open: Batch | undefined;
let running: Batch | undefined;

function run(batch: Batch): void {
  if (open === batch) open = undefined;
  running = batch;
  atOneMoment(batch.disk, () => {
    for (const start of batch.starts) {
      renewBudget();
      start();
    }
  });
  running = undefined;
  renewBudget();
  for (const write of batch.writes) write();
}

/** `start` must not throw. */
export function startInBatch(disk: Disk, start: () => void): void {
  if (!disk.atOneMoment) {
    queueMicrotask(start);
    return;
  }
  if (open?.disk !== disk || open.starts.length === MAX_STARTS_AT_A_MOMENT)
    setImmediate(run, (open = { disk, starts: [], writes: [] }));
  open.starts.push(start);
}

/**
 * Puts `write`, which must not throw, off until the rest of the batch has started. Each write to a socket drives the
 * pipeline's code out of the processor's caches.
 */
export function writeAfterBatch(write: () => void): void {
  if (running) running.writes.push(write);
  else write();
}
