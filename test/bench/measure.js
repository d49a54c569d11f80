// The instruments: load from wrk on the second core, single requests, and whole commands.
import { execFile, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { ask } from '../support/http.js';

export const RUNS = Number(process.env.BENCH_RUNS ?? 3);
const WARM_UP_RUNS = 3;
const SECONDS = Number(process.env.BENCH_SECONDS ?? 3);

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Measures each subject in turn, `RUNS` times over, so that a slow spell of the machine hits all alike. */
export async function alternate(subjects, measure, runs = RUNS) {
  const results = subjects.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, subject] of subjects.entries()) results[index].push(await measure(subject));
  }
  return results;
}

/** V8 goes on compiling for some seconds, on the core that it serves on. */
export const warmUp = (subjects, measure) => alternate(subjects, measure, WARM_UP_RUNS);

export async function requestsPerSecond({ origin }, path, connections) {
  const wrk = ['wrk', '-t1', `-c${connections}`, `-d${SECONDS}s`, '--timeout', '60s', origin + path];
  const { stdout } = await promisify(execFile)('taskset', ['-c', '1', ...wrk]);
  if (stdout.includes('Non-2xx')) throw new Error(`${origin}${path} answered with errors:\n${stdout}`);
  // Counted in bytes, so that a large file that was half sent at the end counts as half.
  const [, amount, unit] = /Transfer\/sec:\s+([\d.]+)(\w?)B/.exec(stdout);
  return {
    requests: Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)[1]),
    megabytes: amount * 1024 ** (' KMG'.indexOf(unit || ' ') - 2),
  };
}

/** Fetches from the second core, and keeps nothing: holding the body would be timed too. */
export async function fetchMilliseconds({ origin }, path) {
  const curl = ['curl', '--silent', '--fail', '--output', '/dev/null', '--write-out', '%{time_total}', origin + path];
  return 1000 * (await promisify(execFile)('taskset', ['-c', '1', ...curl])).stdout;
}

async function checksumOf({ origin }, path) {
  const hash = createHash('sha256');
  const response = await fetch(origin + path, { headers: { 'accept-encoding': 'identity' } });
  if (response.status !== 200) throw new Error(`${origin}${path} answered ${response.status}`);
  for await (const chunk of response.body) hash.update(chunk);
  return hash.digest('hex');
}

async function timed(action) {
  const start = performance.now();
  const result = await action();
  return { milliseconds: performance.now() - start, result };
}

export async function commandMilliseconds(command, env) {
  const run = () =>
    spawnSync('taskset', ['-c', '0', ...command], { env: { PATH: process.env.PATH, ...env }, encoding: 'utf8' });
  const { milliseconds, result } = await timed(run);
  if (result.status !== 0) throw new Error(`${command.join(' ')} failed:\n${result.stderr}`);
  return milliseconds;
}

export async function requireSameBody(apache, htindex, path) {
  if ((await checksumOf(apache, path)) !== (await checksumOf(htindex, path)))
    throw new Error(`the bodies of ${path} differ`);
}

/** The longest that a small request waits while `work` is under way, in milliseconds. */
export async function longestWait({ origin }, work) {
  let isDone = false;
  let longest = 0;
  const finished = work.finally(() => (isDone = true));
  while (!isDone) longest = Math.max(longest, (await timed(() => ask(origin, '/small.bin'))).milliseconds);
  await finished;
  return longest;
}
