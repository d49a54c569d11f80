import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { localDisk } from '../../src/disk/local-disk.ts';
import { isYoungStamp } from '../../src/disk/stamp.ts';
import { serveSite } from '../support/library.js';
import { eventually } from '../support/process.js';

const CONF = `Options Indexes FollowSymLinks
IndexOptions FancyIndexing
IndexIgnore .*
IndexCacheSeconds 3600
<Directory {root}/www>\nAllowOverride All\n</Directory>`;
const SHA_OF_PW = '{SHA}GpHWL3ymc5liWkNopqtdSjuqYHM=';
const LOGIN = 'AuthType Basic\nAuthName x\nAuthUserFile {root}/users';

const namesIn = ({ text }) => text.match(/(?<=<a href=")[^?/"][^"]*/g) ?? [];
const as = (user) => ({ headers: { Authorization: `Basic ${btoa(`${user}:pw`)}` } });

/** `scans()` counts how often the document root has been read. `settled()` waits until its stamp can be trusted. */
async function site(conf, files) {
  const served = await serveSite(`${CONF}\n${conf}`, {
    'www/a': '',
    users: `u1:${SHA_OF_PW}\nu2:${SHA_OF_PW}\n`,
    ...files,
  });
  const www = `${served.root}/www/`;
  const settled = () => eventually(() => !isYoungStamp(localDisk.stat(www)), 'the stamp to age');
  await settled();
  return { ...served, www, settled, scans: () => listed.filter((path) => path === www).length };
}

const listed = [];
const { list } = localDisk;
test.before(() => {
  localDisk.list = (path) => (listed.push(path), list(path));
});
test.after(() => {
  localDisk.list = list;
});

test('requests that arrive together or later share one scan, whatever junk their queries hold', async () => {
  const { get, scans } = await site('<Files *.x>\nRequire all denied\n</Files>\nSetEnv A b', {
    'www/b.x': '',
    'www/c/': '',
  });
  const answers = [...(await Promise.all([get('/'), get('/'), get('/?junk')])), await get('/')];
  assert.equal(answers.map(namesIn), Array(4).fill(['a', 'c/']));
  assert.is(scans(), 1);
  assert.equal(namesIn(await get('/?O=D')), ['c/', 'a']);
});

test('a name added, renamed or removed shows in the very next request', async () => {
  const { get, www, settled } = await site('');
  const steps = [
    [() => fs.writeFileSync(`${www}b`, ''), ['a', 'b']],
    [() => fs.renameSync(`${www}b`, `${www}c`), ['a', 'c']],
    [() => fs.unlinkSync(`${www}a`), ['c']],
  ];
  for (const [change, expected] of steps) {
    await get('/');
    change();
    assert.equal(namesIn(await get('/')), expected);
    await settled();
    assert.equal(namesIn(await get('/')), expected);
  }
});

test('an edit to an .htaccess or a password file on the path shows in the very next request', async () => {
  const { get, www, root } = await site('', { 'www/.htaccess': `${LOGIN}\nRequire valid-user\n`, 'www/b': '' });
  assert.equal(namesIn(await get('/', as('u1'))), ['a', 'b']);
  fs.appendFileSync(`${www}.htaccess`, 'IndexIgnore b');
  assert.equal(namesIn(await get('/', as('u1'))), ['a']);
  fs.writeFileSync(`${root}/users`, '');
  assert.is((await get('/', as('u1'))).status, 401);
});

test("an entry's size lags until IndexCacheSeconds have passed, and not at all with 0", async () => {
  const sizeAfterGrowth = async (seconds) => {
    const { get, www } = await site(`IndexCacheSeconds ${seconds}`);
    await get('/');
    fs.writeFileSync(`${www}a`, 'x'.repeat(777));
    return async () => (await get('/')).text.includes(' 777 ');
  };
  assert.not(await (await sizeAfterGrowth(3600))());
  assert.ok(await (await sizeAfterGrowth(0))());
  assert.ok(await eventually(await sizeAfterGrowth(0.1), 'the new size'));
});

const KEY = { headers: { 'X-Key': '1' } };
const PERSONAL_RULES = {
  user: [`${LOGIN}\nRequire user u1`, as('u1'), as('u2')],
  address: ['Require ip 192.0.2.1', { headers: { 'X-For': '192.0.2.1' } }],
  'old address rule': ['Order allow,deny\nAllow from 192.0.2.1', { headers: { 'X-For': '192.0.2.1' } }],
  environment: ['Require env KEY', KEY],
  header: [`Require expr "req('X-Key') == '1'"`, KEY],
  condition: [`<If "req('X-Key') != '1'">\nRequire all denied\n</If>`, KEY],
  host: ['RewriteEngine On\nRewriteCond %{SERVER_NAME} !^in$\nRewriteRule ^ - [F]', { headers: { Host: 'in' } }],
  'request line': ['RewriteEngine On\nRewriteCond %{THE_REQUEST} !key\nRewriteRule ^ - [F]', { query: '?key' }],
};

for (const [basis, [rule, insider, outsider = {}]] of Object.entries(PERSONAL_RULES)) {
  test(`nobody gets a page that was made for someone else's ${basis}`, async () => {
    const conf = 'SetEnvIf X-Key 1 KEY\nRemoteIPHeader X-For\nRemoteIPInternalProxy 127.0.0.1';
    const { get } = await site(conf, { 'www/secret/.htaccess': rule });
    const see = async (who) => namesIn(await get(`/${who.query ?? ''}`, who)).join();
    const expected = ['a,secret/', 'a', 'a,secret/'];
    assert.equal(await Promise.all([insider, outsider, insider].map(see)), expected);
    assert.equal([await see(insider), await see(outsider), await see(insider)], expected);
  });
}

test.run();
