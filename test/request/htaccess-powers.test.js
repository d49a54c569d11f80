// What docs/security.md says that the author of an .htaccess can and cannot do.
import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { serveSite } from '../support/library.js';

const FILES = { 'www/d/a.txt': 'own', 'www/closed/a.txt': 'classified', 'outside.txt': 'classified' };

async function askUnder(htaccess, { path = '/d/a.txt', overrides = 'All', conf = '', prepare } = {}) {
  const rules = `Options None
<Directory />\nAllowOverride ${overrides}\nOptions SymLinksIfOwnerMatch\n</Directory>
<Directory {root}/www/closed>\nRequire all denied\n</Directory>\n${conf}`;
  const { root, get } = await serveSite(rules, { ...FILES, 'www/d/.htaccess': htaccess });
  prepare?.(root);
  return get(path);
}

const statusUnder = async (...args) => (await askUnder(...args)).status;

test('it cannot use the directives of the server', async () => {
  for (const line of [
    'Include /dev/null',
    'Define a b',
    'Alias /x /',
    'RewriteMap m prg:/bin/cat',
    'ErrorLog /dev/null',
  ])
    assert.is(await statusUnder(line), 500, line);
});

test('it cannot lead a request to what is denied or not mapped', async () => {
  for (const target of ['/closed/a.txt', '{root}/outside.txt', '../../outside.txt']) {
    assert.not.match((await askUnder(`RewriteEngine On\nRewriteRule ^ ${target}`)).text, 'classified');
    const listing = `Options +Indexes\nHeaderName ${target}\nReadmeName ${target}`;
    for (const lines of [listing, `DirectoryIndex ${target}`, `ErrorDocument 403 ${target}`])
      assert.not.match((await askUnder(lines, { path: '/d/' })).text, 'classified');
  }
});

test('it cannot read a file through an expression, or make the server fetch a URL', async () => {
  const { headers } = await askUnder('Header always set X "expr=%{file:{root}/outside.txt}"');
  assert.not.match(String(headers.x), 'classified');
  assert.ok((await statusUnder('RewriteEngine On\nRewriteRule ^ http://backend.invalid/ [P]')) >= 403);
});

test('it can lift a <Directory> rule, but not that of a <Location>', async () => {
  const denying = (tag, path) => ({ conf: `<${tag} ${path}>\nRequire all denied\n</${tag}>` });
  assert.is(await statusUnder('Require all granted', denying('Directory', '{root}/www/d')), 200);
  assert.is(await statusUnder('Require all granted', denying('Location', '/d')), 403);
});

test('it can follow a link anywhere, and learn whether a file exists', async () => {
  const prepare = (root) => fs.symlinkSync(`${root}/outside.txt`, `${root}/www/d/link`);
  assert.is((await askUnder('Options FollowSymLinks', { path: '/d/link', prepare })).text, 'classified');
  assert.is(await statusUnder('RewriteEngine On\nRewriteCond {root}/outside.txt -f\nRewriteRule ^ - [G]'), 410);
});

test('it can run a program only if it may set ExecCGI', async () => {
  const prepare = (root) =>
    fs.writeFileSync(`${root}/www/d/run`, '#!/bin/sh\nprintf "Content-Type: a/b\\n\\nran"', { mode: 0o755 });
  const how = { path: '/d/run', prepare };
  assert.is((await askUnder('Options ExecCGI\nSetHandler cgi-script', how)).text, 'ran');
  assert.is(await statusUnder('SetHandler cgi-script', how), 403);
  assert.is(await statusUnder('Options ExecCGI', { ...how, overrides: 'FileInfo Options=Indexes' }), 500);
});

test.run();
