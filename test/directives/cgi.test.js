import fs from 'node:fs';
import net from 'node:net';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ask } from '../support/http.js';
import { serveSite } from '../support/library.js';
import { eventually, freePort, HTINDEX, startProcess } from '../support/process.js';
import { makeFolder, UNPRIVILEGED } from '../support/site.js';

const SCRIPTS = 'Options ExecCGI\nSetHandler cgi-script';

function writeScripts(root, scripts) {
  fs.chmodSync(`${root}/www`, 0o777);
  for (const [name, text] of Object.entries(scripts)) {
    fs.writeFileSync(Buffer.from(`${root}/www/${name}`, 'latin1'), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  }
}

async function serveScripts(scripts, conf = '') {
  const site = await serveSite(`${SCRIPTS}\n${conf}`);
  writeScripts(site.root, scripts);
  return site;
}

/** The id that a script has written to `www/pid`. */
const startedScript = (root) =>
  eventually(() => fs.existsSync(`${root}/www/pid`) && Number(fs.readFileSync(`${root}/www/pid`)), 'the script');

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test('a body larger than any pipe passes through a script that answers as it reads', async () => {
  const { get } = await serveScripts({ copy: 'printf "X-Length: $CONTENT_LENGTH\\n\\n"; exec cat' });
  const upload = Buffer.alloc(3_000_000, '\xff\0 bytes', 'latin1');
  const { headers, body } = await get('/copy', { method: 'POST', body: upload });
  assert.equal(headers['x-length'], ['3000000']);
  assert.ok(body.equals(upload));
});

test('an error document and the target of a redirect do not get the body', async () => {
  const scripts = { copy: 'echo; exec cat', go: 'printf "Location: /copy\\n\\n"' };
  const { get } = await serveScripts(scripts, 'ErrorDocument 404 /copy');
  const post = async (path) => get(path, { method: 'POST', body: 'secret' }).then(({ status, text }) => [status, text]);
  assert.equal(await post('/missing'), [404, '']);
  assert.equal(await post('/go'), [200, '']);
});

test('a silent script gets 504 and is ended', async () => {
  const { get, root, logged } = await serveScripts({ silent: 'echo $$ >pid; exec sleep 600' }, 'Timeout 1');
  assert.is((await get('/silent')).status, 504);
  assert.equal(logged, [`the script ${root}/www/silent failed: it was silent for 1 s (Timeout)`]);
  const pid = await startedScript(root);
  await eventually(() => !isRunning(pid), 'its end');
});

test('a script that falls silent halfway breaks the connection, so the content is not taken for whole', async () => {
  const { get } = await serveScripts({ stalls: 'echo; echo half; exec sleep 600' }, 'Timeout 1');
  assert.instance(await get('/stalls').catch((error) => error), Error);
});

test('stderr reaches the error log, a line at a time', async () => {
  const { get, root, logged } = await serveScripts({ noisy: 'printf "one\\r\\ntwo" >&2; echo' });
  assert.is((await get('/noisy')).status, 200);
  await eventually(() => logged.length === 2, 'both lines');
  assert.equal(logged, [`stderr from ${root}/www/noisy: one`, `stderr from ${root}/www/noisy: two`]);
});

test('endless headers are refused', async () => {
  const { get } = await serveScripts({ lines: 'exec yes "A: b"', line: 'exec cat /dev/zero' });
  assert.equal([(await get('/lines')).status, (await get('/line')).status], [500, 500]);
});

test('a text without #! is not given to a shell', async () => {
  const { get, root } = await serveScripts({});
  fs.writeFileSync(`${root}/www/bare`, 'echo; echo ran', { mode: 0o755 });
  assert.is((await get('/bare')).status, 500);
});

test('bytes that are not UTF-8 never reach a script as other bytes', async () => {
  const { get, logged } = await serveScripts({
    'caf\xe9': 'echo; echo right',
    'caf\xef\xbf\xbd': 'echo; echo wrong',
    show: 'echo; printf "%s" "$PATH_INFO $#"',
  });
  assert.equal([(await get('/caf%E9')).status, (await get('/show/%E9')).status], [500, 500]);
  assert.match(logged[0], 'its path is not UTF-8');
  assert.match(logged[1], 'the variable PATH_INFO is not UTF-8');
  assert.is((await get('/show/%C3%A9?a+%E9')).text, '/é 0');
});

test('an nph- script cannot frame its own response', async () => {
  const { get } = await serveScripts({
    'nph-short': 'printf "HTTP/1.1 200 OK\\nContent-Length: 1\\n\\nall of it"',
    'nph-chunks': 'printf "HTTP/1.1 200 OK\\nTransfer-Encoding: chunked\\n\\n0\\r\\n\\r\\n"',
  });
  assert.is((await get('/nph-short')).text, 'all of it');
  assert.is((await get('/nph-chunks')).status, 500);
});

/** With its own `Listen`, because `--listen` would send the logs to the terminal. */
async function serveAsProgram(scripts, conf, use) {
  const port = await freePort();
  const text = `Listen 127.0.0.1:${port}\nDocumentRoot www\n${UNPRIVILEGED}${SCRIPTS}\n${conf}\n`;
  const root = makeFolder({ 'www/': '', 'httpd.conf': text });
  writeScripts(root, scripts);
  const server = await startProcess([...HTINDEX, 'serve', '-f', `${root}/httpd.conf`], port);
  try {
    await use(server, root);
  } finally {
    await server.stop();
  }
}

test('a script is ended when its client leaves', () =>
  serveAsProgram({ endless: 'echo $$ >pid; echo; exec yes' }, '', async ({ port }, root) => {
    const socket = net.connect(port, '127.0.0.1');
    socket.write('GET /endless HTTP/1.1\r\nHost: a\r\n\r\n');
    const pid = await startedScript(root);
    assert.ok(isRunning(pid));
    socket.destroy();
    await eventually(() => !isRunning(pid), 'its end');
  }));

test('the ScriptLog shows a failure, until it is full', () => {
  const conf = 'ScriptLog www/log\nScriptLogBuffer 7\nScriptLogLength 10';
  return serveAsProgram({ bad: 'cat >/dev/null; echo nonsense; echo why >&2' }, conf, async ({ origin }, root) => {
    await ask(origin, '/bad', { method: 'POST', body: '%% fake record' });
    await ask(origin, '/missing');
    const log = fs.readFileSync(`${root}/www/log`, 'latin1');
    assert.match(log, `] POST /bad HTTP/1.1\n%% 500 ${root}/www/bad\n%request\n`);
    assert.ok(log.endsWith('\n\n\\%% fake\n%response\n%stdout\nnonsense\n%stderr\nwhy\n'), log);
  });
});

test.run();
