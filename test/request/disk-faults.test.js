// The disk changes or fails between the check of a request and the reading of its content.
import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { DiskError } from '../../src/disk/disk.ts';
import { serveOnDisk } from '../support/disk.js';

const CONF = `Options Indexes Includes
AddOutputFilter INCLUDES shtml
IndexOptions FancyIndexing
<Directory />
AllowOverride All
</Directory>`;

const SECRET = '<title>classified</title>';

/** By the way in which a file's content is used: the `.htaccess`, the file, and the URL. */
const USES = {
  'a title': ['IndexOptions +ScanHTMLTitles', 'a.html', '/d/'],
  'a download': ['', 'a.txt', '/d/a.txt'],
  'an index file': ['', 'index.html', '/d/'],
  'an HTML header': ['HeaderName a.html', 'a.html', '/d/'],
  'a plain-text header': ['HeaderName a.txt', 'a.txt', '/d/'],
  'an include': ['', 'a.txt', '/page.shtml'],
  'an error document': ['ErrorDocument 404 /d/a.txt', 'a.txt', '/d/none'],
};

const CHANGES = {
  vanishes: (root, name) => fs.rmSync(`${root}/www/d/${name}`),
  'becomes a link': (root, name) => {
    fs.rmSync(`${root}/www/d/${name}`);
    fs.symlinkSync(`${root}/outside/${name}`, `${root}/www/d/${name}`);
  },
  'has its folder swapped for a link': (root) => {
    fs.renameSync(`${root}/www/d`, `${root}/old`);
    fs.symlinkSync(`${root}/outside`, `${root}/www/d`);
  },
};

/** Runs `change` just before the file is first opened. */
async function askWhile(change, [htaccess, name, url]) {
  const files = {
    'www/page.shtml': '<!--#include virtual="/d/a.txt" -->',
    'www/d/.htaccess': htaccess,
    [`www/d/${name}`]: '<title>public</title>',
    [`outside/${name}`]: SECRET,
  };
  let hasChanged = false;
  const { root, get } = await serveOnDisk(CONF, files, (call, path, root) => {
    if (hasChanged || call !== 'open' || path !== `${root}/www/d/${name}`) return;
    hasChanged = true;
    change(root, name);
  });
  const answer = await get(url);
  assert.ok(hasChanged);
  assert.not.match(answer.text, root);
  return answer;
}

for (const [use, site] of Object.entries(USES)) {
  test(`${use} shows nothing of a file that is replaced after its check`, async () => {
    assert.match((await askWhile(() => {}, site)).text, 'public');
    for (const [what, change] of Object.entries(CHANGES))
      assert.not.match((await askWhile(change, site)).text, /classified|public/, what);
  });
}

test('a file that shrinks after its check is sent with its new length', async () => {
  const { text, headers } = await askWhile((root) => fs.truncateSync(`${root}/www/d/a.txt`, 3), USES['a download']);
  assert.equal([text, headers['content-length']], ['<ti', ['3']]);
});

for (const name of ['index.html', '.htaccess']) {
  test(`an error at ${name} gives neither a listing nor fewer rules, and passes`, async () => {
    const content = name === '.htaccess' ? 'Options -Indexes' : 'index';
    for (const code of ['EMFILE', 'EIO', 'EACCES', 'ELOOP', 'ENOMEM']) {
      for (const calls of [['stat', 'lstat', 'open'], ['open']]) {
        let isFailing = true;
        const { root, get } = await serveOnDisk(CONF, { [`www/${name}`]: content, 'www/unlisted': '' }, (call, path) =>
          isFailing && calls.includes(call) && path.endsWith(`/www/${name}`) ? new DiskError(code) : undefined,
        );
        const { status, text } = await get('/');
        assert.ok(status === 403 || status >= 500, `${code} gave ${status}`);
        assert.not.match(text, root);
        isFailing = false;
        assert.is((await get(name === '.htaccess' ? '/unlisted' : '/')).status, 200);
      }
    }
  });
}

test('links that loop are refused, and left out of a listing', async () => {
  const files = { 'www/index/': '', 'www/rules/a.txt': '' };
  const { root, get } = await serveOnDisk(`${CONF}\nOptions +FollowSymLinks`, files, () => undefined);
  for (const link of ['loop', 'index/index.html', 'rules/.htaccess'])
    fs.symlinkSync(`${root}/www/${link}`, `${root}/www/${link}`);
  fs.symlinkSync('.', `${root}/www/here`);
  for (const path of ['/loop', '/loop/a', '/index/', '/rules/a.txt', `${'/here'.repeat(300)}/`]) {
    const { status, text } = await get(path);
    assert.is(status, 403, path);
    assert.not.match(text, root);
  }
  assert.not.match((await get('/')).text, 'loop');
});

test.run();
