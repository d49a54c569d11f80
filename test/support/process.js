// Runs the built program, or Apache, on loopback.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const HTINDEX = [process.execPath, fileURLToPath(new URL('../../dist/htindex.cjs', import.meta.url))];

const START_LIMIT_MS = 30_000;
const children = new Set();
process.on('exit', () => children.forEach((child) => child.kill()));

const cleanEnvironment = (env) => ({ PATH: process.env.PATH, TZ: 'UTC', ...env });

export async function freePort() {
  const probe = net.createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Runs a command to its end: `{ status, stdout, stderr }`. */
export function runToEnd([program, ...args], { env, ...options } = {}) {
  return spawnSync(program, args, {
    encoding: 'utf8',
    env: cleanEnvironment(env),
    timeout: START_LIMIT_MS,
    ...options,
  });
}

/** Polls until `condition` gives something truthy, and returns that. */
export async function eventually(condition, what) {
  for (const deadline = Date.now() + START_LIMIT_MS; Date.now() < deadline; await sleep(10)) {
    const result = await condition();
    if (result) return result;
  }
  throw new Error(`gave up waiting for ${what}`);
}

export async function isOpen(port) {
  const socket = net.connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** One worker starts sooner, and answers in order. A test that wants more says so. */
const withOneWorker = (args) =>
  args.includes('serve') && !args.includes('--workers') ? [...args, '--workers', '1'] : args;

/** The id of a process's parent, on Linux. Undefined once the process has ended, even if nobody has reaped it. */
export function parentOf(pid) {
  try {
    const [, state, parent] = /.*\) (\S) (\d+)/s.exec(fs.readFileSync(`/proc/${pid}/stat`, 'latin1'));
    return state === 'Z' ? undefined : Number(parent);
  } catch {
    return undefined;
  }
}

/** A server's workers and log programs, on Linux. */
export const childrenOf = (pid) =>
  fs
    .readdirSync('/proc')
    .map(Number)
    .filter((one) => one > 0 && parentOf(one) === pid);

/** Starts a server and waits until `port` is open. `output()` is all that it has printed; `stop()` gives its exit code. */
export async function startProcess([program, ...args], port, { env, ...options } = {}) {
  // In a group of its own, because Apache signals its whole group when it stops.
  const child = spawn(program, withOneWorker(args), { env: cleanEnvironment(env), detached: true, ...options });
  children.add(child);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const exit = once(child, 'exit').finally(() => children.delete(child));
  await eventually(() => {
    if (child.exitCode !== null) throw new Error(`the server did not start:\n${output}`);
    return isOpen(port);
  }, `port ${port}`);
  return {
    port,
    pid: child.pid,
    origin: `http://127.0.0.1:${port}`,
    output: () => output,
    exited: async () => (await exit)[0],
    stop: async (signal = 'SIGTERM') => {
      child.kill(signal);
      return (await exit)[0];
    },
  };
}

/** Runs `htindex serve ARGS` on a free port for as long as `use` runs. */
export async function withServer(args, use, options) {
  const port = await freePort();
  const server = await startProcess([...HTINDEX, 'serve', '--listen', `127.0.0.1:${port}`, ...args], port, options);
  try {
    return await use(server);
  } finally {
    await server.stop();
  }
}
