// Each wait ends when the server acts, so no test depends on how fast the machine is.
import { once } from 'node:events';
import fs from 'node:fs';
import http2 from 'node:http2';
import net from 'node:net';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Allowance } from '../../src/directives/core/allowance.ts';
import { ask } from '../support/http.js';
import { eventually, startProcess } from '../support/process.js';
import { beginDownload, CLOSE, converse, head, writeSite } from '../support/serve.js';

const CHUNKED = 'Transfer-Encoding: chunked';
let site;

test.before(async () => {
  site = await writeSite(
    `ErrorLog run/errors
CustomLog run/log "%r %>s %X"
Protocols h2c http/1.1
Timeout 2
KeepAliveTimeout 300ms
RequestReadTimeout header=1-2,MinRate=1 body=1,MinRate=1000
LimitRequestLine 100
LimitRequestFieldSize 60
LimitRequestFields 5
LimitRequestBody 10
ScriptAlias /cgi {root}/cgi
<Location /cgi/slow>
CGIScriptTimeout 60
</Location>`,
    {
      'www/big': '',
      'cgi/count': '#!/bin/sh\nbytes=$(wc -c)\nprintf "Content-Type: text/plain\\n\\n%d" $bytes\n',
      'cgi/slow': '#!/bin/sh\necho begun >&2\nsleep 3\nprintf "Content-Type: text/plain\\n\\n"\n',
    },
  );
  fs.truncateSync(`${site.root}/www/big`, 200_000_000);
  for (const name of ['count', 'slow']) fs.chmodSync(`${site.root}/cgi/${name}`, 0o755);
  Object.assign(site, await startProcess(site.command, site.port));
});
test.after(() => site.stop());

const statusesIn = (text) => Array.from(text.matchAll(/HTTP\/1\.1 (\d+)/g), ([, status]) => Number(status));
const statusesOf = async (text) => statusesIn(await converse(site.port, text));
const chunked = (path, bytes) => `${head(`POST ${path}`, CHUNKED, CLOSE)}${'1\r\nx\r\n'.repeat(bytes)}0\r\n\r\n`;
const logged = (name, text) => eventually(async () => (await site.lines(name)).join('\n').includes(text), text);

/** Without `ends`, the body stays unfinished. */
async function askHttp2(fields, body, ends = true) {
  const session = http2.connect(site.origin);
  const stream = session.request({ ':path': '/a.txt', ':method': body ? 'POST' : 'GET', ...fields });
  if (body) stream[ends ? 'end' : 'write'](body);
  const [{ ':status': status }] = await once(stream, 'response');
  session.destroy();
  return status;
}

test('bytes earn time up to the ceiling, and silence is limited apart from that', () => {
  const allowance = new Allowance({ seconds: 2, minRate: 100, maxSeconds: 10 }, 5000);
  const after = (milliseconds, bytes) => {
    allowance.charge(milliseconds, bytes);
    return allowance.milliseconds;
  };
  assert.equal([after(1000, 50), after(1000, 9000), after(1000, 0), after(6000, 1)], [1500, 5000, 4000, 1000]);
});

test('a body is limited however it is sent', async () => {
  for (const path of ['/a.txt', '/cgi/count']) {
    assert.equal([await statusesOf(chunked(path, 10)), await statusesOf(chunked(path, 11))], [[200], [413]]);
    const sizes = [await askHttp2({ ':path': path }, '0123456789'), await askHttp2({ ':path': path }, '0123456789a')];
    assert.equal(sizes, [200, 413]);
  }
});

test('a client that is still sending gets its 413', async () => {
  const bytes = 20_000_000;
  assert.equal(await statusesOf(head('POST /a.txt', `Content-Length: ${bytes}`) + 'x'.repeat(bytes)), [413]);
});

test('the head is limited in HTTP/2', async () => {
  assert.is(await askHttp2({ ':path': `/${'x'.repeat(100)}` }), 414);
  assert.is(await askHttp2({ a: 'x'.repeat(58) }), 431);
  assert.is(await askHttp2({ a: 1, b: 1, c: 1, d: 1, e: 1, f: 1 }), 431);
});

test('an unknown method with a body is told which methods there are', async () => {
  assert.match(await converse(site.port, `${head('FOO /a.txt', 'Content-Length: 1')}x`), /^Allow: GET,POST/m);
});

test('clients that stall are let go, and one that waits for the server is not', async () => {
  const drip = net.connect(site.port, '127.0.0.1').on('error', () => {});
  drip.write('GET /a.txt HTTP/1.1\r\nA: ');
  const dripping = setInterval(() => drip.write('x'), 100).unref();
  const deaf = await beginDownload(site.port, head('GET /big?deaf'));
  const deafSession = http2.connect(site.origin);
  deafSession.request({ ':path': '/big?deaf' }).on('error', () => {});
  const outcomes = await Promise.all([
    statusesOf(''),
    statusesOf(head('GET /a.txt')),
    statusesOf('GET /a.txt HTTP/1.1\r\n'),
    statusesOf(head('POST /a.txt', 'Content-Length: 5')),
    statusesOf(head('POST /cgi/count', 'Content-Length: 5')),
    statusesOf(head('GET /cgi/slow', CLOSE)),
    once(drip, 'data').then(([chunk]) => statusesIn(String(chunk))),
    askHttp2({}, 'x', false),
    askHttp2({ ':path': '/cgi/slow' }),
    once(http2.connect(site.origin), 'close'),
  ]);
  assert.equal(outcomes, [[], [200], [408], [408], [408], [200], [408], 408, 200, []]);
  for (const version of ['1.1', '2.0']) await logged('run/log', `GET /big?deaf HTTP/${version} 200 X`);
  clearInterval(dripping);
  for (const client of [drip, deaf, deafSession]) client.destroy();
});

test('a script whose client has left is not said to have failed', async () => {
  const begun = async () => (await site.lines('run/errors')).filter((line) => line.includes('begun')).length;
  const before = await begun();
  const socket = net.connect(site.port, '127.0.0.1');
  socket.write(head('GET /cgi/slow?left'));
  await eventually(async () => (await begun()) > before, 'the script');
  socket.resetAndDestroy();
  await logged('run/log', '/cgi/slow?left');
  assert.is((await ask(site.origin, '/a.txt')).status, 200);
  assert.not.match((await site.lines('run/errors')).join(), 'failed');
});

test.run();
