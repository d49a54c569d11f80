import { execFile } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { gzipSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadConfig } from '../../src/index.ts';
import { freePort, HTINDEX } from '../support/process.js';
import { makeFolder } from '../support/site.js';

const BASE = 'ServerName files.test\nDocumentRoot www\nOptions Indexes\nIndexOptions FancyIndexing\nFileETag Size\n';
const FILES = { 'www/pub/a.txt': 'a', 'www/pub/secret.txt': 's', 'www/pub/one/two/b c.txt': 'b', 'www/other.txt': '' };

function runCompare(...args) {
  const [node, program] = HTINDEX;
  return new Promise((resolve) =>
    execFile(node, [program, 'compare', ...args], (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

function writeSite(ours, theirs, files) {
  const root = makeFolder({ ...files, 'ours.conf': BASE + ours, 'theirs.conf': BASE + theirs });
  for (const name of Object.keys(files)) {
    fs.chmodSync(`${root}/${name}`, 0o755);
    fs.utimesSync(`${root}/${name}`, 1e9, 1e9);
  }
  return root;
}

/** In Apache's place stands a second htindex, with the lines `theirs`. `mock` may answer first, and says if it has. */
async function compare({ ours = '', theirs = ours, files = FILES, start = '/pub/', flags = [], login = '', mock }) {
  const root = writeSite(ours, theirs, files);
  const { handler } = await loadConfig(`${root}/theirs.conf`, { log: () => {} });
  const asked = [];
  const server = http.createServer((request, response) => {
    asked.push(`${request.method} ${request.url}`);
    if (!mock?.(request, response)) handler(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://${login}127.0.0.1:${server.address().port}${start}`;
  const result = await runCompare(url, '-f', `${root}/ours.conf`, ...flags);
  server.close().closeAllConnections();
  return { ...result, root, asked };
}

/** A mock that answers the GET of one path. */
const at = (path, answer) => (request, response) => {
  const isIt = request.method === 'GET' && request.url === path;
  if (isIt) answer(response);
  return isIt;
};

function expect({ status, stdout, stderr }, wantedStatus, ...texts) {
  assert.is(status, wantedStatus, stdout + stderr);
  for (const text of texts) assert.match(stdout + stderr, text);
}

test('the same site has no difference; only listings are fetched, and nothing is written', async () => {
  const files = { ...FILES, 'www/pub/site/index.html': 'page' };
  const result = await compare({
    ours: 'ErrorLog errors\nCustomLog gone/log %h\nPidFile pid',
    theirs: '',
    files,
    start: '/pub',
  });
  expect(result, 0, /No difference in 8 paths \(3 listings\)\.\n$/);
  const fetched = result.asked.filter((line) => line.startsWith('GET'));
  assert.equal(fetched, ['GET /pub/', 'GET /pub/one/', 'GET /pub/one/two/']);
  assert.ok(result.asked.includes('HEAD /pub/one/two/b%20c.txt'));
  assert.equal(fs.readdirSync(result.root).sort(), ['ours.conf', 'theirs.conf', 'www']);
});

test('what only one side lists is followed, and what we expose is marked', async () => {
  const deny = (name) => `<Files ${name}>\nRequire all denied\n</Files>`;
  expect(
    await compare({ ours: deny('a.txt'), theirs: deny('secret.txt') }),
    1,
    'EXPOSED /pub/\n  only htindex lists: secret.txt\n  only Apache lists: a.txt\n',
    'EXPOSED /pub/secret.txt\n  - 403 Forbidden\n  + 200 OK\n',
    'differs /pub/a.txt\n  - 200 OK\n  + 403 Forbidden\n  htindex logs: ',
  );
});

test('headers and the order of rows are compared, but not what changes with each request', async () => {
  const moving = 'Header set X-Id %{UNIQUE_ID}e\nCookieTracking On\nExpiresActive On\nExpiresDefault A60\n';
  expect(
    await compare({ ours: `${moving}Header set X-Owner José`, theirs: `${moving}Header set X-Owner Zoë` }),
    1,
    'differs /pub/a.txt\n  - x-owner: Zoë\n  + x-owner: José\n\n',
  );
  const plain = 'IndexOptions SuppressColumnSorting\nIndexOrderDefault';
  expect(await compare({ ours: `${plain} Ascending Name`, theirs: `${plain} Descending Name` }), 1, 'another order');
});

test('behind another port, the virtual host is that of the Listen; --server and --client correct it', async () => {
  const host = (port, line) => `Listen ${port}\n<VirtualHost *:${port}>\n${line}\n</VirtualHost>\n`;
  const ours = host(81, 'Redirect gone /') + host(80, '<Location />\nRequire local\n</Location>');
  expect(await compare({ ours, theirs: '' }), 0, 'on 127.0.0.1:80, for the client 127.0.0.1');
  expect(await compare({ ours, theirs: '', flags: ['--server', '81'] }), 1, '+ 410');
  expect(await compare({ ours, theirs: '', flags: ['--client', '192.0.2.1'] }), 1, '+ 403');
});

test('--header and a login go to both sides, and a refusal by both proves nothing', async () => {
  const ours = `<Location />\nRequire expr "req('Authorization') == 'Basic dTpw' && %{HTTP_HOST} == 'a.test'"\n</Location>`;
  const allowed = await compare({ ours, login: 'u:p@', flags: ['--header', 'Host: a.test'] });
  expect(allowed, 0, 'No difference in 6 paths');
  assert.not.match(allowed.stdout, 'u:p');
  expect(await compare({ ours }), 2, 'No listing or file was compared.', 'status 403');
});

test('a limit that cuts the crawl short is named', async () => {
  expect(await compare({ flags: ['--depth', '1'] }), 0, 'in 4 paths', 'Cut short by --depth: 1 folder not entered');
  expect(await compare({ flags: ['--limit', '2'] }), 0, 'in 2 paths', 'Cut short by --limit: at least 3 paths');
});

test('no script, #exec or piped log is run, on either side', async () => {
  const files = {
    'www/pub/run.cgi': '#!/bin/sh\ntouch {root}/ran\nprintf "Content-Type: text/plain\\n\\n"',
    'www/pub/exec.shtml': '<!--#exec cmd="touch {root}/ran" -->',
    'www/pub/inner/HEADER.shtml': '<!--#include virtual="/pub/run.cgi" -->',
  };
  const theirs = `Options +ExecCGI +Includes\nAddHandler cgi-script cgi\nAddType text/html shtml
AddOutputFilter INCLUDES shtml\nHeaderName HEADER.shtml\n`;
  const result = await compare({ ours: `${theirs}ErrorLog "|/usr/bin/touch {root}/ran"`, theirs, files });
  expect(result, 0, 'skipped /pub/run.cgi: ', 'skipped /pub/exec.shtml: ', 'skipped /pub/inner/: ', 'Skipped 4 paths');
  assert.equal(result.asked, ['HEAD /pub/', 'GET /pub/']);
  assert.not.ok(fs.existsSync(`${result.root}/ran`));
});

test('no link or redirect leads out of the start, and remote text stays text', async () => {
  const links = ['../', '%2e%2e/', './../', '..%2fother.txt', '/other.txt', '//127.0.0.1/', 'http:x', '?C=N', 'x%E9'];
  const page = `\x1b[2J\u202e é\n${links.map((link) => `<a href="${link}">`).join('')}\n`;
  const listing = at('/pub/', (response) => response.end(Buffer.concat([Buffer.from(page), Buffer.of(0x9b)])));
  const redirect = at('/pub/one/', (response) => response.writeHead(302, { Location: '/other.txt' }).end());
  const result = await compare({ mock: (...exchange) => listing(...exchange) || redirect(...exchange) });
  expect(
    result,
    1,
    '- \\x1b[2J\\xe2\\x80\\xae é\n',
    '- \\x9b\n',
    'only Apache lists: x%e9\n',
    '- location: /other.txt',
  );
  assert.equal(
    result.asked.filter((line) => !/ \/pub\/(one\/.*|\w+\.txt|x%e9)?$/.test(line)),
    [],
  );
});

test('a page that is endless, a bomb or silent is given up', async () => {
  const endless = (response) => response.write(Buffer.alloc(1 << 20), (error) => error || endless(response));
  const bomb = (response) => response.setHeader('Content-Encoding', 'gzip').end(gzipSync(Buffer.alloc(33 << 20)));
  expect(await compare({ mock: at('/pub/one/', endless) }), 2, 'larger than 32 MiB', 'Could not compare 1 path.');
  expect(await compare({ mock: at('/pub/one/', bomb) }), 2, 'unpacks to more than 32 MiB');
  expect(await compare({ mock: at('/pub/', () => {}), flags: ['--timeout', '1'] }), 2, 'no whole answer within 1 s');
});

test('a server that has gone is not asked for every path', async () => {
  const files = Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`www/pub/${index}`, '']));
  const mock = (request) => request.url !== '/pub/' && request.destroy();
  expect(await compare({ files, mock }), 2, 'Cut short by 10 failures in a row: 20 more');
});

test('what prevents a comparison exits with 2', async () => {
  const root = makeFolder({ 'good.conf': '', 'bad.conf': 'Nonsense' });
  const url = `http://127.0.0.1:${await freePort()}/`;
  expect(await runCompare(url, '-f', `${root}/good.conf`), 2, 'cannot compare: from Apache: connect ECONNREFUSED');
  expect(await runCompare(url, '-f', `${root}/bad.conf`), 2, 'Syntax error on line 1');
  expect(await runCompare(url), 2, 'with -f');
  expect(await runCompare('localhost:80'), 2, 'Write it like');
  expect(await runCompare(url, '--header', 'A: b\r\nC: d'), 2, 'Write it like');
});

test.run();
