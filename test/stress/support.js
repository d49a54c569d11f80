// What the stress scripts share. They read /proc, and so need Linux.
import fs from 'node:fs';
import { ask } from '../support/http.js';
import { startProcess } from '../support/process.js';
import { writeSite } from '../support/serve.js';

export const descriptorsOf = (pid) => fs.readdirSync(`/proc/${pid}/fd`).length;

export const megabytesOf = (pid) =>
  Math.round(/VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024);

/** Serves with one worker, whose `pid` is given to `use`. `launcher` comes before the command. */
export async function withOneWorker({ conf = '', files, launcher = [], env }, use) {
  const site = await writeSite(conf, files);
  const server = await startProcess([...launcher, ...site.command, '--workers', '1'], site.port, { env });
  try {
    await ask(server.origin, '/a.txt');
    const pid = Number(fs.readFileSync(`/proc/${server.pid}/task/${server.pid}/children`, 'utf8'));
    return await use({ ...site, ...server, pid });
  } finally {
    await server.stop();
  }
}
