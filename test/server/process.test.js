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

(isRoot ? test : test.skip)('root opens the logs, and reads no request', async () => {
  const { root, port, command, lines } = await writeSite('CustomLog private/log %>s', { 'private/': '' });
  fs.chmodSync(`${root}/private`, 0o700);
  fs.chmodSync(`${root}/www/a.txt`, 0o600);
  const server = await startProcess(command, port);
  assert.is((await ask(server.origin, '/a.txt')).status, 403);
  assert.equal(await lines('private/log', 1), ['403']);
  await server.stop();
});

test('a log that cannot be opened gives one line, however many workers there are', async () => {
  const { root, command } = await writeSite('CustomLog run %>s');
  const { status, stderr } = runToEnd([...command, '--workers', '3']);
  assert.equal([status, stderr], [1, `htindex: cannot open the log ${root}/run: it is a directory\n`]);
});

test('so does a port that two Listen lines overlap on, which only the workers find out', async () => {
  const { port, command } = await writeSite('Listen [::ffff:127.0.0.1]:{port}');
  const { status, stderr } = runToEnd([...command, '--workers', '2']);
  assert.is(status, 1);
  assert.match(stderr, new RegExp(`^htindex: cannot listen on \\S+:${port}: [^\n]+\n$`));
});

test.run();
