import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadSite, serveSite } from '../support/library.js';
import { SEEDED, stringOf } from '../support/property.js';

const OVERRIDABLE = 'Options Indexes FollowSymLinks\n<Directory {root}/www>\nAllowOverride All\n</Directory>';

test('a broken .htaccess fails its subtree alone, and the log names file, line and cause', async () => {
  const { get, root, logged } = await serveSite(OVERRIDABLE, {
    'www/a/.htaccess': '\nIndexOptions Fancy',
    'www/a/b/x': '',
    'www/x': '',
  });
  const { status, text } = await get('/a/b/x');
  assert.is(status, 500);
  assert.not.match(text, root);
  assert.equal(logged, [`${root}/www/a/.htaccess:2: IndexOptions: "Fancy" is not a keyword of IndexOptions`]);
  assert.is((await get('/x')).status, 200);
});

test('an edit to an .htaccess shows in the very next request, even at the same size and date', async () => {
  const { get, root } = await serveSite(OVERRIDABLE, { 'www/x': '' });
  for (const [rule, status] of [
    ['granted', 200],
    ['denied ', 403],
    ['granted', 200],
  ]) {
    fs.writeFileSync(`${root}/www/.htaccess`, `Require all ${rule}`);
    fs.utimesSync(`${root}/www/.htaccess`, 1, 1);
    assert.is((await get('/x')).status, status);
  }
});

test('a FIFO is refused and does not block, as a file or as an .htaccess', async () => {
  const { get, root } = await serveSite(OVERRIDABLE, { 'www/a/x': '' });
  execFileSync('mkfifo', [`${root}/www/pipe`, `${root}/www/a/.htaccess`]);
  assert.equal([(await get('/pipe')).status, (await get('/a/x')).status], [403, 403]);
  assert.not.match((await get('/')).text, 'pipe');
});

test('the log says why a header or readme is left out', async () => {
  const { get, logged } = await serveSite('Options Indexes\nLogLevel info\nHeaderName HEADER\nReadmeName none.html', {
    'www/HEADER': '',
  });
  await get('/');
  assert.is(logged[0], 'HeaderName HEADER is left out of /: its type is unknown, and must be text/*');
  assert.match(logged[1], /^ReadmeName none.html is left out of \/: .*none.html is not a file$/);
});

test('no spelling of a URL reaches a denied file or leaves the mapped folders', async () => {
  const files = { 'www/d/s': '', 'www/l/s': '', 'www/f': '', 'www/s': '', 'more/s': '', s: '' };
  const rules = `AliasMatch ^/m(.*) {root}/more/$1
    <Directory {root}/www/d>\nRequire all denied\n</Directory>
    <Location /l>\nRequire all denied\n</Location>
    <Files f>\nRequire all denied\n</Files>`;
  const segment = fc.oneof(
    fc.constantFrom('d', 'l', 'f', 's', '..', 'm..', 'www'),
    stringOf(['.', '%2e', '%25', '%6c', '%00', '\\', 'm', ';'], 2),
  );
  const path = fc
    .array(fc.tuple(fc.constantFrom('/', '/', '//', '%2f'), segment), { minLength: 1, maxLength: 4 })
    .map((parts) => parts.flat().join(''));
  for (const mode of [
    '',
    'AllowEncodedSlashes On',
    'AllowEncodedSlashes NoDecode',
    'AllowEncodedSlashes On\nMergeSlashes Off',
  ]) {
    const { root, configuration } = await loadSite(`${mode}\n${rules}`, files);
    const reached = new Set();
    const property = fc.asyncProperty(path, async (url) => {
      const { status, kind, path: file } = await configuration.resolve(url);
      if (status === 200 && kind === 'file') reached.add(fs.realpathSync(file).replace(root, ''));
    });
    await fc.assert(property, { ...SEEDED, numRuns: 2000 });
    assert.equal(
      [...reached].filter((file) => file !== '/more/s'),
      ['/www/s'],
    );
  }
});

test.run();
