import fs from 'node:fs';
import os from 'node:os';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { processSettings } from '../../src/directives/core/process.ts';
import { dialectsAccepting } from '../../src/directives/dialects/accepting.ts';
import { loadLocalConfig } from '../../src/server/load.ts';
import { errorsOf, loadSite, serveSite } from '../support/library.js';
import { HTINDEX, runToEnd } from '../support/process.js';
import { makeFolder } from '../support/site.js';

const FILES = { 'www/a.txt': '', 'www/sub/b.txt': '' };
const inSub = (lines) => `<Directory {root}/www/sub>\n${lines}\n</Directory>`;
const page = async (dialect, conf, files, path = '/') =>
  String((await (await serveSite(conf, files, { dialect })).get(path)).body);
const namesIn = (html) => [...html.matchAll(/<a href="([^"?/][^"]*)">/g)].map(([, name]) => name);

async function statuses(dialect, conf, urls, files = FILES) {
  const { get } = await serveSite(conf, files, { dialect });
  return Promise.all(urls.map(async (url) => (await get(url)).status));
}

test('without a dialect, the error names those that accept the line', async () => {
  assert.match((await errorsOf('Port 80'))[0].message, '--dialect 1.3, 2.0 or 2.2 accepts this line');
  assert.match((await errorsOf('IndexOptions ShowOwner'))[0].message, '--dialect ibm-i accepts');
  assert.not.match((await errorsOf('IndexOptions Nonsense'))[0].message, 'dialect');
  assert.equal(dialectsAccepting({ name: 'ServerType', rawArgs: 'standalone' }), ['1.3']);
  assert.equal(dialectsAccepting({ name: 'Options', rawArgs: 'Indexes' }), []);
});

test('the command line takes --dialect, and the API refuses an unknown one', async () => {
  const file = `${makeFolder({ conf: 'FancyIndexing On' })}/conf`;
  const run = (dialect) => runToEnd([...HTINDEX, 'configtest', '-f', file, '--dialect', dialect]);
  assert.is(run('1.3').status, 0);
  assert.match(run('1.2').stderr, 'ibm-i');
  assert.match((await loadSite('', {}, { dialect: '1.2' }).catch((error) => error)).message, '"1.2" is not one of');
});

test('Options and AllowOverride default to All, and any line overrides that', async () => {
  const files = { ...FILES, 'www/sub/.htaccess': 'Deny from all' };
  assert.equal(await statuses('2.2', '', ['/', '/sub/'], files), [200, 403]);
  const closed = '<Directory />\nAllowOverride None\n</Directory>\nOptions -Indexes';
  assert.equal(await statuses('2.2', closed, ['/', '/sub/b.txt'], files), [403, 200]);
  assert.equal(await statuses('ibm-i', '', ['/', '/sub/'], files), [200, 200]);
});

test('Options with mixed signs', async () => {
  const cases = {
    'Indexes +ExecCGI': 200,
    'ExecCGI +Indexes': 200,
    '+Indexes ExecCGI': 403,
    'ExecCGI All -Indexes': 403,
    '-All': 403,
  };
  for (const [words, status] of Object.entries(cases))
    assert.equal(await statuses('2.0', inSub(`Options ${words}`), ['/sub/']), [status], words);
});

test('FancyIndexing, with the old date format', async () => {
  const conf = `IndexOptions SuppressSize\nFancyIndexing On\n${inSub('FancyIndexing Off')}`;
  const fancy = await page('1.3', conf, FILES);
  assert.match(fancy, / \d\d-[A-Z][a-z]{2}-\d{4} \d\d:\d\d /);
  assert.not.match(fancy, 'Size');
  assert.match(await page('1.3', conf, FILES, '/sub/'), '<ul>');
});

test('1.3 looks for HEADER.html, and then for HEADER', async () => {
  const files = { 'www/HEADER.html': '<b>top</b>', 'www/HEADER': 'lost', 'www/README': '<end>' };
  const conf = 'HeaderName HEADER\nReadmeName README';
  assert.match(await page('1.3', conf, files), /<b>top<\/b>.*<pre>\n&lt;end&gt;<\/pre>/s);
  assert.not.match(await page('2.2', conf, files), /top|end/);
});

test('DefaultType types a file, chooses no icon, and never exposes a script', async () => {
  const conf = `IndexOptions FancyIndexing\nAddIconByType /text.gif text/*\n${inSub('DefaultType application/x-httpd-php')}`;
  const site = await serveSite(conf, { 'www/bare': '', 'www/sub/bare': '' }, { dialect: '2.2' });
  assert.is((await site.configuration.resolve('/bare')).contentType, 'text/plain');
  assert.not.match(String((await site.get('/')).body), 'text.gif');
  assert.is((await site.get('/sub/bare')).status, 501);
});

test('Port and BindAddress say where to listen, unless Listen does', async () => {
  const listensOf = (conf) =>
    loadLocalConfig(`${makeFolder({ conf })}/conf`, { dialect: '1.3' })
      .mainServer.settings.of(processSettings)
      .listens.map(({ host = '*', port }) => `${host}:${port}`);
  assert.equal(listensOf(''), ['*:80']);
  assert.equal(listensOf('Port 81\nBindAddress 127.0.0.1\n<VirtualHost *>\nPort 82\n</VirtualHost>'), ['127.0.0.1:81']);
  assert.equal(listensOf('Port 81\nListen 81\nListen 83\nPort 84'), ['*:81', '*:83']);
  const { configuration } = await loadSite('Port 81\nServerName old.example', FILES, { dialect: '1.3' });
  assert.is((await configuration.resolve('/sub')).location, 'http://old.example:81/sub/');
});

test('1.3 reads access.conf unasked, or the file that AccessConfig names', async () => {
  const files = { ...FILES, 'conf/access.conf': inSub('Deny from all') };
  assert.equal(await statuses('1.3', '', ['/sub/'], files), [403]);
  assert.equal(await statuses('1.3', 'AccessConfig /dev/null', ['/sub/'], files), [200]);
  const inHost = '<VirtualHost 192.0.2.1>\nAccessConfig /dev/null\n</VirtualHost>';
  assert.equal(await statuses('1.3', inHost, ['/sub/'], files), [403]);
  assert.is((await errorsOf('AccessConfig gone', {}, { dialect: '1.3' }))[0].code, 'unreadable-file');
});

test('old module names, and the list of modules', async () => {
  const loads = 'LoadModule includes_module a.so\nLoadModule config_log_module b.so\nClearModuleList\n';
  const conf = `${loads}AddModule mod_include.c mod_access.c mod_alias.c\nRedirect /x http://a.example/\nXBitHack On`;
  assert.equal(await statuses('1.3', conf, ['/x', '/']), [302, 404]);
  assert.is((await errorsOf(loads, {}, { dialect: '1.3' }))[0].code, 'module-not-added');
  assert.equal(await statuses('2.2', 'LoadModule php5_module php.so', ['/']), [200]);
});

test('<IfModule> and <IfVersion> see the old release', async () => {
  for (const [dialect, tag, holds] of [
    ['2.2', 'IfModule !mod_authz_core.c', true],
    ['2.2', 'IfModule mod_authz_host.c', true],
    ['2.2', 'IfModule mod_access.c', false],
    ['2.0', 'IfModule mod_access.c', true],
    ['2.2', 'IfVersion < 2.4', true],
    ['2.2', 'IfVersion >= 2.2', true],
    ['2.0', 'IfVersion >= 2.2', false],
    ['2.0', 'IfVersion ~ ^2\\.0', true],
    ['2.0', 'IfVersion /^2\\.4/', false],
  ]) {
    const conf = `<${tag}>\nError holds\n</${tag.split(' ')[0]}>`;
    assert.is((await errorsOf(conf, {}, { dialect })).length > 0, holds, `${dialect} ${tag}`);
  }
});

test('Satisfy Any keeps an inherited Deny, and so asks for a password', async () => {
  const login = 'AuthType Basic\nAuthName x\nAuthUserFile /dev/null\nRequire valid-user\nSatisfy Any';
  const below = (rule) => `<Directory {root}/www>\n${rule} from all\n</Directory>\n${inSub(login)}`;
  assert.equal(await statuses('2.2', below('Deny'), ['/sub/b.txt']), [401]);
  assert.equal(await statuses('2.2', below('Allow'), ['/sub/b.txt']), [200]);
});

test('removed directives and loose values are accepted', async () => {
  const conf = 'LockFile a\nRewriteLog b\nKeepAlive 5\nMaxClients 5\nErrorLog "a \\"b\\""';
  assert.equal(await errorsOf(conf, {}, { dialect: '2.2' }), []);
});

test('a guard that is not implemented closes what it covers', async () => {
  for (const [dialect, line] of [
    ['1.3', 'AuthDBUserFile users'],
    ['2.0', 'AuthLDAPURL ldap://a.example/'],
    ['ibm-i', 'PasswdFile %%SYSTEM%%'],
    ['ibm-i', 'ServerUserID GUEST'],
  ])
    assert.equal(await statuses(dialect, inSub(line), ['/a.txt', '/sub/b.txt']), [200, 501], line);
});

test('IBM i: ShowOwner and NameMinWidth', async () => {
  const files = { 'www/a': '' };
  const fancy = await page('ibm-i', 'IndexOptions FancyIndexing ShowOwner NameMinWidth=9', files, '/?C=O;O=A');
  assert.match(fancy, '<a href="?C=O;O=D">Owner</a>');
  assert.match(fancy, new RegExp(`>a</a> {9}\\d.* (${os.userInfo().username}|${process.getuid()})  `));
  assert.match(await page('ibm-i', 'IndexOptions FancyIndexing NameWidth=6', files), />a<\/a> {15}\d/);
  assert.match(await page('ibm-i', 'IndexOptions HTMLTable ShowOwner', files), '>Owner</a></th>');
});

test('IBM i: IndexOrderDefault by owner, and without case', async () => {
  const files = { 'www/a': '', 'www/B': '', 'www/c': '' };
  const order = async (words) =>
    namesIn(await page('ibm-i', `IndexOptions FancyIndexing\nIndexOrderDefault ${words}`, files)).join('');
  assert.is(await order('ascending name CaseSense'), 'Bac');
  assert.is(await order('ascending name NoCaseSense'), 'aBc');
  assert.is(await order('descending owner NoCaseSense'), 'cBa');
});

test('IBM i: ^^PARENT^^ and the text of DefaultIcon', async () => {
  const icons = 'AddIcon /dir.gif ^^DIRECTORY^^\nAddIcon (UP,/up.gif) ^^PARENT^^\nDefaultIcon (UNK,/any.gif)';
  const html = await page('ibm-i', `IndexOptions FancyIndexing\n${icons}`, { ...FILES, 'www/sub/c/': '' }, '/sub/');
  assert.equal(html.match(/src="[^>]*/g), [
    'src="/up.gif" alt="[UP]"',
    'src="/any.gif" alt="[UNK]"',
    'src="/dir.gif" alt="[DIR]"',
  ]);
});

test('IBM i: SelectiveDirAccess lists only folders with a wwwbrws file', async () => {
  const conf = `IndexOptions +SelectiveDirAccess\n${inSub('IndexOptions FancyIndexing')}`;
  const { get, root } = await serveSite(conf, { ...FILES, 'www/i/index.html': '' }, { dialect: 'ibm-i' });
  const answers = await Promise.all(['/', '/sub/', '/a.txt', '/i/'].map(async (url) => (await get(url)).status));
  assert.equal(answers, [403, 403, 200, 200]);
  fs.writeFileSync(`${root}/www/sub/wwwbrws`, '');
  assert.is((await get('/sub/')).status, 200);
  fs.unlinkSync(`${root}/www/sub/wwwbrws`);
  assert.is((await get('/sub/')).status, 403);
});

test('IBM i: without RuleCaseSense, rules and the locations that guard them match in any case', async () => {
  const conf = `Alias /open {root}/www/sub
    AliasMatch ^/shut/(.*) {root}/www/sub/$1
    <Location /shut>\nDeny from all\n</Location>
    RewriteEngine On
    RewriteCond %{REQUEST_URI} ^/[g]
    RewriteRule ^/[g]one - [G]`;
  const urls = ['/OPEN/b.txt', '/OPENb.txt', '/SHUT/b.txt', '/GONE'];
  assert.equal(await statuses('ibm-i', conf, urls), [200, 404, 403, 410]);
  assert.equal(await statuses('ibm-i', `${conf}\nRuleCaseSense On`, urls), [404, 404, 404, 404]);
});

test.run();
