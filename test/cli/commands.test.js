import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ask } from '../support/http.js';
import { HTINDEX, runToEnd, withServer } from '../support/process.js';
import { makeFolder } from '../support/site.js';

const htindex = (...args) => runToEnd([...HTINDEX, ...args]);

test('configtest and -t say Syntax OK, and write nothing', () => {
  const root = makeFolder({ 'httpd.conf': 'Listen 127.0.0.1:1\nErrorLog errors\nPidFile pid' });
  for (const command of ['configtest', '-t']) {
    const { status, stderr } = htindex(command, '-f', `${root}/httpd.conf`);
    assert.equal([status, stderr], [0, 'Syntax OK\n']);
  }
  assert.equal(fs.readdirSync(root), ['httpd.conf']);
});

test('configtest names the line and the cause, and keeps control characters from the terminal', () => {
  const root = makeFolder({ 'httpd.conf': 'Include part.conf', 'part.conf': '\nIndexOptions \x1bé' });
  const { status, stderr } = htindex('configtest', '-f', `${root}/httpd.conf`);
  assert.is(status, 1);
  assert.match(stderr, `Syntax error on line 2 of ${root}/part.conf:\nIndexOptions: "\\x1bé" is not`);
});

test('-d, -D, -C and -c', () => {
  const root = makeFolder({
    'conf/a.conf': 'Include b.conf',
    'b.conf': '<IfDefine ON>\nDefine LAST ${FIRST}-file\n</IfDefine>',
  });
  const { stderr } = htindex(
    '-t',
    '-d',
    root,
    '-f',
    'conf/a.conf',
    '-DON',
    '-C',
    'Define FIRST before',
    '-c',
    'Error ${LAST}-after',
  );
  assert.match(stderr, 'Error: before-file-after');
});

test('a missing file or folder gives one line', () => {
  assert.is(
    htindex('configtest', '-f', '/no/such.conf').stderr,
    'htindex: cannot read /no/such.conf: no such file or directory\n',
  );
  assert.match(htindex('serve', '/no/such').stderr, /^htindex: \/no\/such is not a folder[^\n]*\n$/);
});

test('serve FOLDER lists it as a modern page and as JSON, obeys .htaccess, and hides dot files', async () => {
  const name = 'odd [1]* "x" ${HOME} \\';
  const files = {
    'a.zip': '',
    '.a': '',
    '.git/config': '',
    '.well-known/x': '',
    '.htaccess': 'AddDescription packed .zip',
    'run/.htaccess': 'Options +ExecCGI',
  };
  const root = makeFolder(Object.fromEntries(Object.entries(files).map(([file, text]) => [`${name}/${file}`, text])));
  await withServer([`${root}/${name}`], async ({ origin }) => {
    const { text } = await ask(origin, '/');
    assert.equal(text.match(/(?<=<a class="entry [^>]*href=")[^"]+/g), ['a.zip']);
    assert.match(text, '>packed<');
    const entries = JSON.parse((await ask(origin, '/?F=json')).text);
    assert.equal(
      entries.map(({ url }) => url),
      ['a.zip'],
    );
    const statuses = { '/.a': 403, '/.git/config': 403, '/%2ehtaccess': 403, '/.well-known/x': 200, '/run/': 500 };
    for (const [path, status] of Object.entries(statuses)) assert.is((await ask(origin, path)).status, status, path);
  });
});

test('the built-in configuration draws no warning', () => {
  const root = makeFolder({ 'HEADER.html': '', 'README.html': '' });
  const file = fileURLToPath(new URL('../../conf/httpd.conf', import.meta.url));
  const env = { HTINDEX_ROOT: root, HTINDEX_ROOT_PATTERN: root };
  const { status, stdout, stderr } = runToEnd([...HTINDEX, 'configtest', '-f', file], { env });
  assert.equal([status, stdout + stderr], [0, 'Syntax OK\n']);
});

test("IndexTemplate None gives Apache's listing, with icons that exist", async () => {
  const names = ['d/', 'a.zip', 'a.iso', 'a.sig', 'a.c', 'a.txt', 'a.png', 'a.mp3', 'a.mp4', 'a'];
  const root = makeFolder({
    '.htaccess': 'IndexTemplate None',
    ...Object.fromEntries(names.map((name) => [`pub/${name}`, ''])),
  });
  await withServer([root], async ({ origin }) => {
    const icons = new Set((await ask(origin, '/pub/')).text.match(/(?<=\/_htindex\/)[^"]+/g));
    assert.equal([...icons].sort(), fs.readdirSync(new URL('../../conf/icons', import.meta.url)).sort());
    for (const icon of icons) assert.is((await ask(origin, `/_htindex/${icon}`)).status, 200, icon);
  });
});

test('--listen forgives a missing log folder, and not a missing document root', async () => {
  const root = makeFolder({ 'logs.conf': 'ErrorLog none/errors', 'root.conf': 'DocumentRoot none' });
  assert.is((await withServer(['-f', `${root}/logs.conf`], ({ origin }) => ask(origin, '/'))).status, 404);
  const { status, stderr } = htindex('serve', '-f', `${root}/root.conf`, '--listen', '127.0.0.1:0');
  assert.is(status, 1);
  assert.match(stderr, `${root}/none is not a directory`);
});

test('common slips get a hint', () => {
  const root = makeFolder({ 'httpd.conf': 'Listen 80' });
  assert.match(htindex('configtest', `${root}/httpd.conf`).stderr, 'a configuration file goes after -f');
  assert.match(htindex('serve', '--port', '80').stderr, '--listen');
  assert.match(htindex(root).stderr, 'htindex serve FOLDER');
  assert.match(htindex('-v').stdout, /^\d+\.\d+\.\d+\n$/);
});

test.run();
