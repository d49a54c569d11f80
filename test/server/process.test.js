import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ask } from '../support/http.js';
import { eventually, runToEnd, startProcess } from '../support/process.js';
import { beginDownload, head, withSite, writeSite } from '../support/serve.js';
import { isRoot } from '../support/site.js';

for (const signal of ['SIGTERM', 'SIGINT']) {
  test(`${signal} ends it cleanly, even during a download`, () =>
    withSite(
      'PidFile run/pid\nCustomLog run/log "%U %X"',
      { 'www/big': '' },
      async ({ root, port, pid, lines, stop, output }) => {
        await eventually(() => output().includes(`htindex is listening on http://127.0.0.1:${port}/\n`), 'the address');
        assert.equal(await lines('run/pid', 1), [String(pid)]);
        fs.truncateSync(`${root}/www/big`, 200_000_000);
        const socket = await beginDownload(port, head('GET /big'));
        assert.is(await stop(signal), 0);
        socket.destroy();
        assert.equal(await lines('run/log'), ['/big X']);
        assert.equal(fs.readdirSync(`${root}/run`), ['log']);
      },
    ));
}

test('a port in use gives one line, and leaves the pid file of its owner', async () => {
  const { command, port2, lines } = await writeSite('Listen 127.0.0.1:{port2}\nPidFile run/pid', { 'run/pid': '1\n' });
  const owner = net.createServer().listen(port2, '127.0.0.1');
  await once(owner, 'listening');
  const { status, stderr } = runToEnd(command);
  owner.close();
  assert.equal([status, stderr], [1, `htindex: cannot listen on 127.0.0.1:${port2}: the port is in use\n`]);
  assert.equal(await lines('run/pid'), ['1']);
});

(isRoot ? test : test.skip)(
  'root opens the logs, and answers nothing while a later Listen is still being bound',
  async () => {
    // Makes the second address slow to resolve: it waits for SIGUSR2.
    const slowLookup = `const dns = require('node:dns');
    const { lookup } = dns;
    dns.lookup = (name, ...rest) =>
      name === 'slow.test' ? process.once('SIGUSR2', () => lookup('127.0.0.1', ...rest)) : lookup(name, ...rest);`;
    const { root, port, command, lines } = await writeSite('Listen slow.test:{port2}\nCustomLog private/log %>s', {
      'private/': '',
      'slow.cjs': slowLookup,
    });
    fs.chmodSync(`${root}/private`, 0o700);
    fs.chmodSync(`${root}/www/a.txt`, 0o600);
    const server = await startProcess(command, port, { env: { NODE_OPTIONS: `--require ${root}/slow.cjs` } });
    const early = net.connect(port, '127.0.0.1');
    await new Promise((resolve) => early.write('GET /a.txt HTTP/1.0\r\n\r\n', resolve));
    process.kill(server.pid, 'SIGUSR2');
    assert.match(Buffer.concat(await early.toArray()).toString(), /^HTTP\/1.1 403/);
    assert.is((await ask(server.origin, '/a.txt')).status, 403);
    assert.equal(await lines('private/log', 2), ['403', '403']);
    await server.stop();
  },
);

test.run();
