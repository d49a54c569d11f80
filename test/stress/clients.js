// Clients and machines that misbehave. Usage: node test/stress/clients.js, after `npm run build`.
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ask } from '../support/http.js';
import { eventually } from '../support/process.js';
import { beginDownload, head } from '../support/serve.js';
import { descriptorsOf, megabytesOf, withOneWorker } from './support.js';

const BIG_BYTES = 2_000_000_000;
const isServing = async ({ origin }) => (await ask(origin, '/a.txt').catch(() => ({}))).status === 200;

async function connectMany(port, count, textOf) {
  const sockets = [];
  for (let index = 0; index < count; index++) {
    const socket = net.connect(port, '127.0.0.1').on('error', () => {});
    await once(socket, 'connect');
    socket.resume().write(textOf(index));
    sockets.push(socket);
  }
  return sockets;
}

/** Once the server has served, and so has opened all that it keeps. */
async function restingDescriptors(site) {
  assert.ok(await isServing(site));
  await sleep(200);
  return descriptorsOf(site.pid);
}

const released = (site, resting) => eventually(() => descriptorsOf(site.pid) <= resting, 'descriptors to be closed');

test('1,000 idle and slow clients keep nobody waiting, and are all let go', () =>
  withOneWorker({ conf: 'KeepAliveTimeout 8\nRequestReadTimeout header=8-10,MinRate=1 body=8' }, async (site) => {
    const resting = await restingDescriptors(site);
    const starts = ['GET /a.txt HTTP/1.1\r\nA: ', head('POST /a.txt', 'Content-Length: 999'), '', head('GET /a.txt')];
    const sockets = await connectMany(site.port, 1000, (index) => starts[index % 4]);
    const slow = sockets.filter((_, index) => index % 4 < 2);
    const dripping = setInterval(() => slow.forEach((socket) => socket.writable && socket.write('x')), 500).unref();
    for (let round = 0; round < 20; round++) assert.ok(await isServing(site));
    console.log(`${descriptorsOf(site.pid) - resting} connections open, ${megabytesOf(site.pid)} MB`);
    await released(site, resting);
    clearInterval(dripping);
  }));

test('clients that leave or never read cost no descriptor, and nothing piles up for them', () =>
  withOneWorker({ conf: 'Timeout 4', files: { 'www/big': '' } }, async (site) => {
    fs.truncateSync(`${site.root}/www/big`, BIG_BYTES);
    const resting = await restingDescriptors(site);
    const begin = () => beginDownload(site.port, head('GET /big'));
    for (let round = 0; round < 200; round++) (await begin())[round % 2 ? 'destroy' : 'resetAndDestroy']();
    await released(site, resting);
    const deaf = await Promise.all(Array.from({ length: 50 }, begin));
    await sleep(2000);
    console.log(`50 stalled downloads of 2 GB: ${megabytesOf(site.pid)} MB`);
    assert.ok(megabytesOf(site.pid) < 300);
    await released(site, resting);
    for (const socket of deaf) socket.destroy();
  }));

test('with no descriptor left no rule is lost, and the server recovers', () => {
  const conf = 'Options Indexes\nRequestReadTimeout header=0\n<Directory />\nAllowOverride All\n</Directory>';
  const files = { 'www/closed/.htaccess': 'Require all denied', 'www/closed/a': '', 'www/home/index.html': '' };
  return withOneWorker({ conf, files, launcher: ['sh', '-c', 'ulimit -n 64; exec "$@"', '-'] }, async (site) => {
    const resting = await restingDescriptors(site);
    const sockets = await connectMany(site.port, 3, () => '');
    for (const [index, path] of ['/closed/a', '/home/', '/'].entries()) {
      // With no descriptor to accept it with, Node closes a connection at once.
      const crowd = await connectMany(site.port, 64, () => '');
      await eventually(() => crowd.at(-1).destroyed, 'the descriptors to run out');
      sockets.push(...crowd);
      sockets[index].write(head(`GET ${path}`));
      const answer = String((await once(sockets[index], 'data'))[0]);
      assert.match(answer, /^HTTP\/1.1 (403|50\d)/);
      assert.not.match(answer, site.root);
    }
    for (const socket of sockets) socket.destroy();
    await released(site, resting);
    assert.equal([(await ask(site.origin, '/closed/a')).status, (await ask(site.origin, '/home/')).status], [403, 200]);
  });
});

test('a full log disk stops no request', () =>
  withOneWorker({ conf: 'ErrorLog /dev/full\nLogLevel info\nCustomLog /dev/full %r' }, async (site) => {
    for (let round = 0; round < 200; round++) {
      assert.ok(await isServing(site));
      assert.is((await ask(site.origin, '/none')).status, 404);
    }
    assert.ok(site.output().split('\n').length < 20, 'the complaint is not repeated for each request');
  }));

test.run();
