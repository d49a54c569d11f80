import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import tls from 'node:tls';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ask } from '../support/http.js';
import { operate, run, underLoad } from '../support/operate.js';
import { eventually, HTINDEX, isOpen } from '../support/process.js';
import { beginDownload, CLOSE, head, writeSite } from '../support/serve.js';

const BIG_BYTES = 40_000_000;
const DONE = { status: 0, stderr: '' };

async function beginBigDownload(root, port) {
  fs.writeFileSync(`${root}/www/big`, '');
  fs.truncateSync(`${root}/www/big`, BIG_BYTES);
  const socket = await beginDownload(port, head('GET /big', CLOSE));
  return async () => {
    const whole = Buffer.concat(await socket.toArray());
    assert.is(whole.length - whole.indexOf('\r\n\r\n') - 4, BIG_BYTES);
  };
}

test('reloads under load fail no request, and let a download finish', () =>
  operate('Header set X-Edition 0', { workers: 2 }, async ({ root, port, pid, origin, get, rewrite, output }) => {
    const finishDownload = await beginBigDownload(root, port);
    const { answered, failures } = await underLoad(`${origin}/a.txt`, 'hello\n', async () => {
      for (const signal of ['SIGUSR1', 'SIGHUP', 'SIGUSR1']) {
        const edition = String(output().length);
        rewrite((text) => text.replace(/X-Edition \d+/, `X-Edition ${edition}`));
        process.kill(pid, signal);
        await eventually(() => String(output().length) !== edition, 'the reload');
        await eventually(async () => (await get('/a.txt')).headers['x-edition'][0] === edition, 'the new edition');
      }
    });
    assert.equal(failures, []);
    assert.ok(answered > 0);
    assert.not.match(output(), /Debugger|inspector/);
    await finishDownload();
  }));

test('a reload takes new Listen lines, reopens logs, and still answers on an idle connection', () =>
  operate('CustomLog run/log %U\nKeepAliveTimeout 60', {}, async ({ root, port, port2, control, rewrite, lines }) => {
    const idle = net.connect(port, '127.0.0.1');
    idle.write(head('GET /a.txt'));
    await once(idle, 'data');
    await lines('run/log', 1);
    fs.renameSync(`${root}/run/log`, `${root}/run/log.1`);
    rewrite((text) => text.replace(`:${port}`, `:${port2}`));
    assert.equal(await control('graceful'), DONE);
    assert.is(await isOpen(port), false);
    assert.is((await ask(`http://127.0.0.1:${port2}`, '/new')).status, 404);
    assert.equal(await lines('run/log', 1), ['/new']);
    idle.write(head('GET /a.txt'));
    assert.match((await idle.toArray()).join(''), /^HTTP\/1.1 200 .*Connection: close\r\n.*hello\n$/s);
  }));

test('a reload that cannot work says why, and the old configuration goes on', () =>
  operate('ErrorLog run/errors', {}, async ({ root, port2, get, control, rewrite, lines }) => {
    const owner = net.createServer().listen(port2, '127.0.0.1').unref();
    const reasons = {
      'Options Sideways': /httpd\.conf:\d+: Options: .*Sideways/,
      [`Listen 127.0.0.1:${port2}`]: /the port is in use/,
      'CustomLog run %U': /cannot open the log/,
    };
    const sound = fs.readFileSync(`${root}/httpd.conf`, 'utf8');
    for (const [line, reason] of Object.entries(reasons)) {
      rewrite(() => `${sound}${line}\n`);
      const { status, stderr } = await control('restart');
      assert.is(status, 1);
      assert.match(stderr, /^htindex: not reloaded: [^\n]+\n$/);
      assert.match(stderr, reason);
      assert.match((await lines('run/errors')).at(-1), reason);
      assert.is((await get('/a.txt')).text, 'hello\n');
    }
    owner.close();
    rewrite(() => `${sound}Nonsense\n`);
    assert.equal(await control('stop'), DONE);
    assert.equal(fs.readdirSync(`${root}/run`), ['errors']);
  }));

test('a reload takes a new certificate, and refuses a bad one', () => {
  const read = (name) => fs.readFileSync(new URL(`../directives/ssl/certificates/${name}`, import.meta.url), 'utf8');
  const identity = (name) => read(`${name}.pem`) + read(`${name}.key`);
  const files = { 'site.pem': identity('one') };
  return operate('SSLEngine on\nSSLCertificateFile site.pem', { files }, async ({ root, port, control }) => {
    const shownCertificate = async () => {
      const socket = tls.connect({ port, host: '127.0.0.1', rejectUnauthorized: false });
      await once(socket, 'secureConnect');
      const pem = socket.getPeerX509Certificate().toString();
      socket.destroy();
      return pem;
    };
    fs.writeFileSync(`${root}/site.pem`, 'half a file');
    assert.match((await control('graceful')).stderr, /not reloaded: .*site\.pem is not a valid certificate/);
    assert.match(read('one.pem'), await shownCertificate());
    fs.writeFileSync(`${root}/site.pem`, identity('two'));
    assert.equal(await control('graceful'), DONE);
    assert.match(read('two.pem'), await shownCertificate());
  });
});

test('a graceful stop closes the port and idle connections, and waits for a download', () =>
  operate('KeepAliveTimeout 600', {}, async ({ root, port, control, exited }) => {
    const finishDownload = await beginBigDownload(root, port);
    const idle = await beginDownload(port, head('GET /a.txt'));
    assert.equal(await control('graceful-stop'), DONE);
    assert.is(await isOpen(port), false);
    await idle.toArray();
    await finishDownload();
    assert.is(await exited(), 0);
  }));

test('-k leaves alone the process in a stale pid file', async () => {
  const stranger = spawn(process.execPath, ['-e', 'process.stdin.pipe(process.stdout)']);
  const { root } = await writeSite('PidFile run/pid', { 'run/pid': `${stranger.pid}\n` });
  const control = (command) => run([...HTINDEX, '-k', command, '-f', `${root}/httpd.conf`]);
  const stderr = `htindex: no htindex is running with the PidFile ${root}/run/pid\n`;
  assert.equal(await Promise.all(['stop', 'graceful'].map(control)), [
    { status: 0, stderr },
    { status: 1, stderr },
  ]);
  stranger.stdin.end();
  assert.equal(await once(stranger, 'exit'), [0, null]);
});

(process.platform === 'linux' ? test : test.skip)('-k works below a long path, and only for the owner', () => {
  const folder = 'é'.repeat(60);
  return operate(`PidFile ${folder}/pid`, { files: { [`${folder}/`]: '' } }, async ({ root, control }) => {
    assert.is(fs.statSync(`${root}/${folder}/pid.sock`).mode & 0o777, 0o600);
    assert.equal(await control('stop'), DONE);
    assert.equal(fs.readdirSync(`${root}/${folder}`), []);
  });
});

test.run();
