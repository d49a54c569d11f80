// A server with a pid file, to be reloaded and stopped as an operator would.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import http from 'node:http';
import { ask } from './http.js';
import { eventually, startProcess } from './process.js';
import { writeSite } from './serve.js';

/** Like `runToEnd`, but this process goes on with its requests meanwhile. */
export const run = ([program, ...args]) =>
  new Promise((resolve) => {
    execFile(program, args, { timeout: 60_000 }, (error, _, stderr) =>
      resolve({ status: error ? error.code : 0, stderr }),
    );
  });

/** `control('graceful')` runs `-k`, and `rewrite(edit)` changes the text of the configuration. */
export async function operate(lines, { files, workers = 1 }, use) {
  const site = await writeSite(`PidFile run/pid\n${lines}`, files);
  const server = await startProcess([...site.command, '--workers', String(workers)], site.port);
  const file = `${site.root}/httpd.conf`;
  try {
    await eventually(() => server.output().includes('is listening'), 'every worker');
    return await use({
      ...site,
      ...server,
      get: (path) => ask(server.origin, path),
      control: (command) => run([...site.command, '-k', command]),
      rewrite: (edit) => fs.writeFileSync(file, edit(fs.readFileSync(file, 'utf8'))),
    });
  } finally {
    await server.stop();
  }
}

const getText = (url, agent) =>
  new Promise((resolve, reject) => {
    const read = (response) => response.toArray().then((chunks) => resolve(chunks.join('')), reject);
    http.get(url, { agent }, read).on('error', reject);
  });

/**
 * Asks for `url` without pause or retry while `work` runs, over kept and over new connections. Gives how many answers
 * were `expected`, and all else that happened.
 */
export async function underLoad(url, expected, work, clients = 4) {
  const outcome = { answered: 0, failures: [] };
  let isOver = false;
  const client = async (_, index) => {
    const agent = new http.Agent({ keepAlive: index % 4 !== 0 });
    while (!isOver) {
      const text = await getText(url, agent).catch((error) => error.message);
      if (text === expected) outcome.answered++;
      else outcome.failures.push(text);
    }
    agent.destroy();
  };
  const running = Array.from({ length: clients }, client);
  try {
    await work(outcome);
  } finally {
    isOver = true;
    await Promise.all(running);
  }
  return outcome;
}
