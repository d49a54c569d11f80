import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { childrenOf, eventually, startProcess } from '../support/process.js';
import { beginDownload, CLOSE, converse, head, writeSite } from '../support/serve.js';

const BIG_BYTES = 200_000_000;
const test = suite('HTTP/1');
let site;

test.before(async () => {
  site = await writeSite(
    `ErrorLog run/errors
CustomLog run/log "%r %>s %X"
MaxKeepAliveRequests 2
RewriteEngine On
RewriteCond %{QUERY_STRING} ^env=(.*)
RewriteRule ^ - [E=%1:1]
<Location /guarded>
Require method GET
</Location>`,
    { 'www/big': '', 'www/empty': '', 'www/shrinking': '', 'www/é': 'accent' },
  );
  for (const name of ['big', 'shrinking']) fs.truncateSync(`${site.root}/www/${name}`, BIG_BYTES);
  Object.assign(site, await startProcess(site.command, site.port));
});
test.after(() => site.stop());

/** The status lines and the framing headers of all that a connection carried. */
const framingOf = async (text) =>
  (await converse(site.port, text)).match(/HTTP\/1\.1 \d+ .*|^(Connection|Keep-Alive|Transfer-Encoding): .*/gm);

const logged = (name, pattern) =>
  eventually(async () => (await site.lines(name)).some((line) => pattern.test(line)), String(pattern));

const OK = 'HTTP/1.1 200 OK';
const GET = head('GET /a.txt');
const LAST = head('GET /a.txt', CLOSE);

const CONVERSATIONS = {
  'MaxKeepAliveRequests counts those after the first': [GET.repeat(4), [OK, OK, OK, CLOSE]],
  'HTTP/1.0 closes': ['GET /a.txt HTTP/1.0\r\n\r\n', [OK, CLOSE]],
  'HTTP/1.0 may ask to go on': [
    `GET /a.txt HTTP/1.0\r\nConnection: keep-alive\r\n\r\n${LAST}`,
    [OK, 'Keep-Alive: timeout=5, max=2', 'Connection: Keep-Alive', OK, CLOSE],
  ],
  'nokeepalive closes': [head('GET /a.txt?env=nokeepalive') + GET, [OK, CLOSE]],
  'downgrade-1.0 closes': [head('GET /a.txt?env=downgrade-1.0') + GET, [OK, CLOSE]],
  'a 400 closes': [head('GET /%zz') + GET, ['HTTP/1.1 400 Bad Request', CLOSE]],
  "a status has Apache's phrase": [
    head('GET /a.txt', 'Range: bytes=50-', CLOSE),
    ['HTTP/1.1 416 Requested Range Not Satisfiable', CLOSE],
  ],
  'an unread body is skipped': [
    head('POST /a.txt', 'Content-Length: 500000') + 'x'.repeat(500_000) + LAST,
    [OK, OK, CLOSE],
  ],
  'a broken chunk is a 400': [
    `${head('POST /a.txt', 'Transfer-Encoding: chunked')}zz\r\n`,
    ['HTTP/1.1 400 Bad Request', CLOSE],
  ],
  'garbage waits for the request before it': [`${GET}\x01\r\n\r\n`, [OK, 'HTTP/1.1 400 Bad Request', CLOSE]],
  'Expect: 100-continue is met': [
    `${head('POST /a.txt', 'Expect: 100-continue', 'Content-Length: 1', CLOSE)}x`,
    ['HTTP/1.1 100 Continue', OK, CLOSE],
  ],
  'any other Expect is not': [head('GET /a.txt', 'Expect: more'), ['HTTP/1.1 417 Expectation Failed', CLOSE]],
  'Upgrade is ignored': [head('GET /a.txt', 'Upgrade: websocket', 'Connection: upgrade, close'), [OK, CLOSE]],
  'CONNECT is refused': [head('CONNECT h.test:443'), ['HTTP/1.1 405 Method Not Allowed', CLOSE]],
  'an unknown method is not implemented': [head('FOO /a.txt'), ['HTTP/1.1 501 Not Implemented', CLOSE]],
  'an unknown method meets the access rules': [head('FOO /guarded'), ['HTTP/1.1 403 Forbidden', CLOSE]],
  'a target may hold raw UTF-8': [head('GET /\xc3\xa9', CLOSE), [OK, CLOSE]],
  'a very long line is a 414': [head(`GET /${'a'.repeat(20_000)}`), ['HTTP/1.1 414 Request-URI Too Long', CLOSE]],
};

for (const [name, [text, expected]] of Object.entries(CONVERSATIONS))
  test(name, async () => assert.equal(await framingOf(text), expected));

test('HEAD has the length and no body', async () => {
  assert.match(
    await converse(site.port, head('HEAD /big', CLOSE)),
    /Content-Length: 200000000\r\nConnection: close\r\n\r\n$/,
  );
});

test('HEAD of an empty file has no length', async () => {
  assert.not.match(await converse(site.port, head('HEAD /empty', CLOSE)), 'Content-Length');
  assert.match(await converse(site.port, head('GET /empty', CLOSE)), 'Content-Length: 0');
});

test('a client that leaves is logged, and its files are closed, pipelined ones too', async () => {
  const socket = await beginDownload(site.port, head('GET /big?left').repeat(3));
  socket.destroy();
  await logged('run/log', /^GET \/big\?left HTTP\/1.1 200 X$/);
  const folder = `/proc/${process.platform === 'linux' ? childrenOf(site.pid)[0] : site.pid}/fd`;
  const isBig = (name) => fs.statSync(`${folder}/${name}`, { throwIfNoEntry: false })?.size === BIG_BYTES;
  if (fs.existsSync(folder)) await eventually(() => !fs.readdirSync(folder).some(isBig), 'the file to be closed');
  assert.not.match((await site.lines('run/errors')).join(), 'big');
});

test('a client that leaves in the middle of its body is logged', async () => {
  const socket = net.connect(site.port, '127.0.0.1');
  socket.write(head('POST /a.txt?half', 'Expect: 100-continue', 'Content-Length: 9'));
  await once(socket, 'data');
  socket.resetAndDestroy();
  await logged('run/log', /^POST \/a.txt\?half HTTP\/1.1 \d+ X$/);
});

test('a client that pipelines without end is dropped', async () => {
  const socket = await beginDownload(site.port, head('GET /big?flood'));
  socket.on('error', () => {}).write(GET.repeat(2000));
  await logged('run/log', /^GET \/big\?flood HTTP\/1.1 200 X$/);
  socket.destroy();
});

test('a file that shrinks breaks the connection, and the log says why', async () => {
  const socket = await beginDownload(site.port, head('GET /shrinking'));
  fs.truncateSync(`${site.root}/www/shrinking`, 0);
  assert.ok(Buffer.concat(await socket.toArray()).length < BIG_BYTES);
  await logged('run/errors', /\/shrinking: the file shrank/);
});

test.run();
