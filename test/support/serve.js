// A server with a configuration of its own Listen lines and log files.
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { eventually, freePort, HTINDEX, startProcess } from './process.js';
import { makeFolder, UNPRIVILEGED } from './site.js';

/** `{port}` and `{port2}` in `lines` are free ports, and the first has a `Listen`. Logs belong in `run/`. */
export async function writeSite(lines, files = {}) {
  const [port, port2] = await Promise.all([freePort(), freePort()]);
  const text = `ServerName files.test\nListen 127.0.0.1:{port}\nDocumentRoot www\n${UNPRIVILEGED}${lines}\n`;
  const conf = text.replaceAll('{port}', port).replaceAll('{port2}', port2);
  const root = makeFolder({ 'httpd.conf': conf, 'www/a.txt': 'hello\n', 'run/': '', ...files });
  fs.chmodSync(`${root}/run`, 0o777);
  const read = (name) => (fs.existsSync(`${root}/${name}`) ? fs.readFileSync(`${root}/${name}`, 'latin1') : '');
  const linesOf = (name) => read(name).replaceAll(root, '{root}').split('\n').slice(0, -1);
  return {
    root,
    port,
    port2,
    command: [...HTINDEX, 'serve', '-f', `${root}/httpd.conf`],
    /** The lines of a file, once it has at least `count`. */
    lines: (name, count = 0) => eventually(() => linesOf(name).length >= count && linesOf(name), `lines in ${name}`),
  };
}

export async function withSite(lines, files, use) {
  const site = await writeSite(lines, files);
  const server = await startProcess(site.command, site.port);
  try {
    await use({ ...site, ...server });
  } finally {
    await server.stop();
  }
}

/** Sends `text`, and gives all that comes back before the server closes the connection. */
export async function converse(port, text) {
  const socket = net.connect(port, '127.0.0.1');
  socket.write(text, 'latin1');
  return Buffer.concat(await socket.toArray()).toString('latin1');
}

/** A connection whose answer has begun, and which reads no more of it. */
export async function beginDownload(port, text) {
  const socket = net.connect(port, '127.0.0.1');
  socket.write(text);
  await once(socket, 'readable');
  return socket;
}

/** The text of an HTTP/1.1 request. */
export const head = (line, ...fields) => [`${line} HTTP/1.1`, 'Host: h.test:81', ...fields, '', ''].join('\r\n');

export const CLOSE = 'Connection: close';
