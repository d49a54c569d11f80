import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { audit, auditHtaccess } from '../../../src/check/audit/index.ts';
import { DiskError } from '../../../src/disk/disk.ts';
import { loadBuiltInConfig } from '../../../src/server/load.ts';
import { auditSite, loadAuditedSite, summarise } from '../../support/audit.js';
import { makeFolder } from '../../support/site.js';

const DEEP = { htaccess: true };
const ONLY_INDEXES = '<Directory {root}/www/a>\nAllowOverride Indexes\n</Directory>';

const placesOf = (root, diagnostics) => summarise(root, diagnostics).map((line) => line.split(' ', 2).join(' '));
const scan = async ({ root, config }, options = DEEP) => placesOf(root, await audit(config, options));

/** The site, on a disk with some operations replaced. */
function withDisk({ root, config }, replace) {
  const disk = { ...config.environment.disk, ...replace(config.environment.disk) };
  return { root, config: { ...config, environment: Object.create(config.environment, { disk: { value: disk } }) } };
}

test('each file is held to the overrides of its folder, even below a broken one', async () => {
  const line = 'Redirect /x /y';
  const files = { 'www/.htaccess': `${line}\nNonsense`, 'www/a/b/.htaccess': line, 'www/c/.htaccess': line };
  const site = loadAuditedSite(ONLY_INDEXES, files);
  assert.equal(await scan(site), ['unknown-directive www/.htaccess:2', 'override-needed www/a/b/.htaccess:1']);
  assert.equal(await scan(site, {}), []);
});

test('a password file that an .htaccess names is checked for what Apache would misread', async () => {
  const site = loadAuditedSite('', { 'www/.htaccess': '\nAuthUserFile {root}/users', users: '\ufeffann:x\n' });
  assert.equal(await scan(site), ['byte-order-mark www/.htaccess:2']);
});

test('aliases, hosts and AccessFileName are followed, and a shared file is reported once', async () => {
  const conf = `AccessFileName .htconf
    <Directory {root}>\nAllowOverride All\n</Directory>
    Alias /a {root}/a\nAlias /again {root}/a\nAliasMatch ^/b/(.*) {root}/b/$1
    <Location /c>\nAlias {root}/c\n</Location>
    <VirtualHost *:81>\nDocumentRoot d\n</VirtualHost>`;
  const names = ['a', 'b', 'c', 'd'];
  const site = loadAuditedSite(conf, Object.fromEntries([...names, 'e'].map((name) => [`${name}/x/.htconf`, 'Bad'])));
  assert.equal(
    await scan(site),
    names.map((name) => `unknown-directive ${name}/x/.htconf:1`),
  );
});

test('links are followed once, never upwards, and a folder keeps its own name', async () => {
  const site = loadAuditedSite('', { 'www/z/y/.htaccess': 'Bad', 'outside/.htaccess': 'Bad', 'unserved/': '' });
  const links = { a: 'z/y', loop: '.', up: '..', self: 'self', out: '../outside', 'z/again': '../../outside' };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, `${site.root}/www/${name}`);
  const visited = [];
  const onProgress = (count, path) => visited.push(`${count} ${path.replace(site.root, '')}`);
  assert.equal(await scan(site, { ...DEEP, onProgress }), [
    'unknown-directive www/z/y/.htaccess:1',
    'unknown-directive www/out/.htaccess:1',
  ]);
  assert.equal(visited, ['1 /www/', '2 /www/z/', '3 /www/z/y/', '4 /www/out/']);
});

test('a link that Options forbids is not followed', async () => {
  const site = loadAuditedSite('', { 'www/.htaccess': 'Options None', 'outside/.htaccess': 'Bad' });
  fs.symlinkSync('../outside', `${site.root}/www/out`);
  assert.equal(await scan(site), []);
});

test('what cannot be read is reported, and the scan goes on', async () => {
  const site = loadAuditedSite('', { 'www/a/.htaccess': 'Bad', 'www/b/.htaccess/': '', 'www/c/.htaccess': 'Bad' });
  const locked = withDisk(site, (disk) => ({
    list: (path) => (path.endsWith('/a/') ? new DiskError('EACCES') : disk.list(path)),
  }));
  assert.equal(await scan(locked), [
    'scan-incomplete httpd.conf:1',
    'unknown-directive www/a/.htaccess:1',
    'unreadable-file',
    'unknown-directive www/c/.htaccess:1',
  ]);
});

test('a plain audit lists only the folders that are named, and an offline one looks at nothing', async () => {
  const touched = [];
  const record = (names) => (disk) =>
    Object.fromEntries(names.map((name) => [name, (path) => (touched.push(path), disk[name](path))]));
  const site = loadAuditedSite(`${ONLY_INDEXES}\nAlias /i {root}/i\nDefaultIcon /i/a`, {
    'www/a/b/': '',
    'www/c/': '',
  });
  await audit(withDisk(site, record(['stat', 'lstat', 'list', 'open'])).config, { ...DEEP, offline: true });
  assert.equal(touched, []);
  await audit(withDisk(site, record(['list'])).config, {});
  assert.equal(touched, [`${site.root}/www/`, `${site.root}/www/a/`]);
});

test('a plain audit blames no line of an .htaccess', async () => {
  assert.equal(await auditSite('', { 'www/.htaccess': 'HeaderName /gone.html' }), []);
});

test('with errors in the configuration, lines are still checked and the pipeline is not believed', async () => {
  const conf = '<Location /.git>\nRequire all denyed\n</Location>\nIndexIgnore a # b c\nOptions None # b c';
  const site = loadAuditedSite(conf, { 'www/.git/HEAD': '', 'www/.htaccess': 'Bad' });
  assert.equal(await scan(site), ['trailing-comment httpd.conf:6', 'unknown-directive www/.htaccess:1']);
});

test('one file is checked in its place, or alone with every override', async () => {
  const text = 'Options +Indexes\nDirectorySlash Off\nHeaderName /gone.html';
  const conf = `${ONLY_INDEXES}\nDefaultIcon /gone.png`;
  const names = ['www/.htaccess', 'www/a/.htaccess', 'other/.htaccess'];
  const { root, config } = loadAuditedSite(conf, Object.fromEntries(names.map((name) => [name, text])));
  const check = async (name, standalone) =>
    placesOf(root, await auditHtaccess(`${root}/${name}`, config, { standalone }));
  assert.equal(await check(names[0], false), ['directory-slash-off www/.htaccess:2', 'insert-missing www/.htaccess:3']);
  assert.equal(await check(names[1], false), ['override-needed www/a/.htaccess:1']);
  assert.equal(await check(names[1], true), ['directory-slash-off www/a/.htaccess:2']);
  assert.equal(await check(names[2], false), ['htaccess-never-read other/.htaccess:1']);
  assert.equal(await check('gone/.htaccess', true), ['unreadable-file']);
});

test('the built-in configuration gives no warning', async () => {
  const root = makeFolder({ '.git/HEAD': '', '.htaccess': 'IndexOptions +XHTML', 'HEADER.html': '', 'a/é.txt': '' });
  for (const options of [{}, DEEP, { offline: true }]) assert.equal(await audit(loadBuiltInConfig(root), options), []);
});

test.run();
