import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { confWith, filesIn, namesOn, pagesIn, read, runExport, stampsIn, tryExport } from '../support/export.js';
import { makeFolder } from '../support/site.js';

const PLAIN = ['-f', 'httpd.conf', '--out'];
const site = (more) => makeFolder({ 'httpd.conf': confWith(), 'www/a/b/x.txt': 'x', 'www/c/y.txt': 'y', ...more });

for (const args of [['www'], ['www/a/site'], ['out', '--files', 'copy', '--format', 'html,json']]) {
  test(`a second run changes nothing: --out ${args.join(' ')}`, () => {
    const root = site();
    for (const folder of ['a/b', 'c']) fs.utimesSync(`${root}/www/${folder}`, 1e9, 1e9);
    runExport(root, 'www', '--out', ...args);
    const before = stampsIn(root);
    assert.match(runExport(root, 'www', '--out', ...args), /^0 written, \d+ unchanged, 0 removed\n$/);
    assert.equal(stampsIn(root), before);
  });
}

test('its own files are not listed, and are no index files', () => {
  const root = site({ 'httpd.conf': confWith('IndexStyleSheet /c/y.txt') });
  runExport(root, ...PLAIN, 'www', '--format', 'html,csv');
  fs.writeFileSync(`${root}/www/new.txt`, '');
  assert.match(runExport(root, ...PLAIN, 'www', '--format', 'html,csv'), /^2 written/);
  assert.equal(namesOn(`${root}/www/index.html`), ['a/', 'c/', 'new.txt']);
});

test('a dry run names the changes and makes none, and a real one removes only its own', () => {
  const root = site();
  assert.match(runExport(root, ...PLAIN, 'out', '--dry-run'), /^write index.html\n.*dry run: 4 written/s);
  assert.not.ok(fs.existsSync(`${root}/out`));
  runExport(root, ...PLAIN, 'out', '--files', 'copy');
  fs.rmSync(`${root}/www/a`, { recursive: true });
  fs.writeFileSync(`${root}/www/c/y.txt`, 'longer');
  fs.writeFileSync(`${root}/out/a/index.html`, 'edited');
  const before = stampsIn(root);
  assert.equal(runExport(root, ...PLAIN, 'out', '--files', 'copy', '--dry-run').split('\n'), [
    'write index.html',
    'write c/y.txt',
    'remove a/b/index.html',
    'remove a/b/x.txt',
    'dry run: 2 written, 1 unchanged, 2 removed',
    '',
  ]);
  assert.equal(stampsIn(root), before);
  runExport(root, ...PLAIN, 'out', '--files', 'copy');
  assert.equal(filesIn(`${root}/out`), ['.htindex-export', 'a/index.html', 'c/index.html', 'c/y.txt', 'index.html']);
  assert.not.ok(fs.existsSync(`${root}/out/a/b`));
  assert.is(read(`${root}/out/c/y.txt`), 'longer');
});

test('it still knows its files when their dates have changed', () => {
  const root = site();
  runExport(root, ...PLAIN, 'out');
  fs.cpSync(`${root}/out`, `${root}/two`, { recursive: true });
  assert.is(runExport(root, ...PLAIN, 'two'), '0 written, 4 unchanged, 0 removed\n');
});

test('it writes over no file of another, and through no link', () => {
  const root = site({ 'www/d/': '', 'www/e/': '', 'out/c/index.html': 'mine', 'out/d/': '', 'victim/file': 'safe' });
  fs.symlinkSync('../victim', `${root}/out/a`);
  fs.symlinkSync('../../victim/file', `${root}/out/d/index.html`);
  const before = stampsIn(`${root}/victim`);
  const { status, stderr } = tryExport(root, ...PLAIN, 'out');
  assert.is(status, 2);
  assert.equal(stderr.match(/\w\/index.html(?= is not written)/g).sort(), [
    'a/index.html',
    'c/index.html',
    'd/index.html',
  ]);
  assert.equal(stampsIn(`${root}/victim`), before);
  assert.is(read(`${root}/out/c/index.html`), 'mine');
  assert.match(read(`${root}/out/index.html`), /<a> a\/.*<a href="e\/index.html">/s);
});

test('a ledger reaches nothing outside its folder, and one that is not ours stays', () => {
  const root = site({ victim: 'safe', 'other/.htindex-export': 'notes' });
  runExport(root, ...PLAIN, 'out');
  fs.utimesSync(`${root}/victim`, 1, 1);
  fs.symlinkSync('..', `${root}/out/up`);
  fs.appendFileSync(`${root}/out/.htindex-export`, 'made x 4 1000 ../victim\nmade x 4 1000 up/victim\n');
  runExport(root, ...PLAIN, 'out');
  assert.is(read(`${root}/victim`), 'safe');
  assert.match(tryExport(root, ...PLAIN, 'other').stderr, /\.htindex-export is in the way/);
  assert.equal(filesIn(`${root}/other`), ['.htindex-export']);
});

test('copies survive when the output becomes the source', () => {
  const root = site();
  runExport(root, 'www', '--out', 'out', '--files', 'copy');
  runExport(root, 'out', '--out', 'out');
  assert.is(read(`${root}/out/a/b/x.txt`), 'x');
  assert.match(read(`${root}/out/a/b/index.html`), 'href="x.txt"');
});

test('a page keeps its name against a copy', () => {
  const root = site({ 'www/c/index.json': 'theirs' });
  const { status, stderr } = tryExport(root, ...PLAIN, 'out', '--files', 'copy', '--format', 'json');
  assert.is(status, 2);
  assert.match(stderr, 'c/index.json is not copied');
  assert.is(JSON.parse(read(`${root}/out/c/index.json`)).length, 2);
});

test('a run that fails removes nothing, and the next takes up what it wrote', () => {
  const root = site();
  runExport(root, ...PLAIN, 'out');
  fs.writeFileSync(`${root}/www/c/.htaccess`, 'IndexTemplate ./missing.html');
  const { status, stderr } = tryExport(root, ...PLAIN, 'out', '--exclude', 'a');
  assert.is(status, 1);
  assert.match(stderr, /^htindex: .*missing.html/);
  assert.is(pagesIn(`${root}/out`).length, 4);
  fs.rmSync(`${root}/www/c/.htaccess`);
  assert.is(runExport(root, ...PLAIN, 'out'), '1 written, 3 unchanged, 0 removed\n');
});

test('what an index file hides is not copied, and a warning says so', () => {
  const root = site({ 'www/own/index.html': '', 'www/own/style.css': '' });
  const { status, stderr } = tryExport(root, ...PLAIN, 'out', '--files', 'copy');
  assert.equal([status, fs.readdirSync(`${root}/out/own`)], [2, ['index.html']]);
  assert.match(stderr, `only index.html is copied from ${root}/www/own/`);
});

test.run();
