// Reloads a server 100 times under load, and fails if one request does: `npm run build && node test/stress/reload.js`.
import assert from 'node:assert/strict';
import { operate, underLoad } from '../support/operate.js';
import { childrenOf, eventually } from '../support/process.js';

const RELOADS = 100;
const WORKERS = 2;
const CLIENTS = 8;

await operate('CustomLog run/log %>s', { workers: WORKERS }, async ({ pid, origin, output, lines }) => {
  const reloadsDone = () => output().match(/is listening/g).length - 1;
  const reloadAll = async () => {
    for (let count = 1; count <= RELOADS; count++) {
      process.kill(pid, count % 2 === 0 ? 'SIGHUP' : 'SIGUSR1');
      await eventually(() => reloadsDone() === count, `reload ${count}`);
    }
  };
  const { answered, failures } = await underLoad(`${origin}/a.txt`, 'hello\n', reloadAll, CLIENTS);
  console.log(`${reloadsDone()} reloads, ${answered} requests answered, ${failures.length} failed`);
  assert.deepEqual(failures, []);
  await eventually(() => childrenOf(pid).length === WORKERS, 'the old workers to end');
  assert.equal((await lines('run/log', answered)).length, answered, 'each request is logged once');
});
