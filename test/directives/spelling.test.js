import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { requireSupportedSystem } from '../../src/directives/core/spelling.ts';
import { localDisk } from '../../src/disk/local-disk.ts';
import { serveOnDisk } from '../support/disk.js';

const fold = (name) => name.toLowerCase().replace(/\.+$/, '');

/** Below `top` the disk ignores case and trailing dots, as vfat does. */
const foldingBelow = (top) => (call, path, root) => {
  if (!path.startsWith(`${root}/${top}/`)) return undefined;
  const step = (folder, name) => {
    const names = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? fs.readdirSync(folder) : [];
    return `${folder}/${names.find((other) => fold(other) === fold(name)) ?? name}`;
  };
  return localDisk[call](path.slice(`${root}/${top}/`.length).split('/').reduce(step, `${root}/${top}`));
};

const RULES = `Options Indexes Includes
AddOutputFilter INCLUDES shtml
Alias /other {root}/www/d
<Files secret.txt>
Require all denied
</Files>
<LocationMatch /(private|2020)/>
Require all denied
</LocationMatch>`;

const FILES = {
  'www/d/Open.txt': 'open',
  'www/d/secret.txt': 'classified',
  'www/d/private/a.txt': 'classified',
  'www/d/2020/a.txt': 'classified',
  'www/d/page.shtml': '<!--#include virtual="SECRET.txt" --><!--#include file="SECRET.txt" -->',
};

for (const top of ['www', 'www/d']) {
  test(`where ${top} ignores case, a file is found only by its true name`, async () => {
    const { get } = await serveOnDisk(RULES, FILES, foldingBelow(top));
    const statusOf = async (path) => (await get(path)).status;
    for (const prefix of ['/d/', '/other/']) {
      assert.is(await statusOf(`${prefix}Open.txt`), 200);
      assert.is(await statusOf(`${prefix}secret.txt`), 403);
      assert.match((await get(prefix)).text, 'Open.txt');
      assert.not.match((await get(`${prefix}page.shtml`)).text, 'classified');
      for (const name of ['open.txt', 'SECRET.txt', 'secret.txt.', 'Private/a.txt', 'Private/', '2020./a.txt'])
        assert.is(await statusOf(prefix + name), 404, name);
    }
  });
}

test('a folder that minds case is never listed to send a file', async () => {
  const listed = [];
  const { get } = await serveOnDisk('', FILES, (call, path) => void (call === 'list' && listed.push(path)));
  assert.is((await get('/d/2020/a.txt')).status, 200);
  assert.equal(listed, []);
});

test('serving is refused on Windows', () => {
  for (const platform of ['linux', 'darwin', 'freebsd']) requireSupportedSystem(platform);
  assert.throws(() => requireSupportedSystem('win32'), /not supported on win32/);
});

test.run();
