import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { confWith, linksIn, namesOn, pagesIn, read, runExport, tryExport } from '../support/export.js';
import { makeFolder } from '../support/site.js';

const root = makeFolder({
  'httpd.conf': confWith(
    '<VirtualHost *:80>\n</VirtualHost>\n<VirtualHost *:80>\nServerName two.test\nDocumentRoot www/sub\n</VirtualHost>',
  ),
  'www/a(1).txt': 'x'.repeat(2048),
  'www/b.iso': 'x',
  'www/c.txt': 'x'.repeat(100),
  'www/sub/deep/d.txt': '',
  'www/sub/home/index.html': '',
  'tree.html': `<!--#for var="tree"--><!--#if var="real"--><a href="<!--#echo var='href'-->"><!--#endif--><!--#endfor-->`,
  'names.html': '<a href="../">up</a>',
});
for (const [name, year] of Object.entries({ 'a(1).txt': 2003, 'b.iso': 2002, 'c.txt': 2001 }))
  fs.utimesSync(`${root}/www/${name}`, 0, new Date(Date.UTC(year, 0)));

function exported(...args) {
  const out = makeFolder();
  runExport(root, '-f', 'httpd.conf', '--out', out, '--files', 'copy', ...args);
  return out;
}

for (const [args, names] of Object.entries({
  '--include *.iso --include a(1)*': 'a(1).txt b.iso sub/',
  '--exclude su? --exclude {b,c}.* --exclude !c.txt': 'a(1).txt b.iso c.txt',
  '--min-size 100 --max-size 1.9k': 'c.txt sub/',
  '--since 2002-01-01 --before 2003-01-01': 'b.iso sub/',
  '--sort size': 'sub/ b.iso c.txt a(1).txt',
  '--sort date --reverse': 'sub/ a(1).txt b.iso c.txt',
  '--url /sub': 'deep/ home/',
  '--url http://two.test/': 'deep/ home/',
})) {
  test(args, () => assert.is(namesOn(`${exported(...args.split(' '))}/index.html`).join(' '), names));
}

test('--depth leaves deeper folders without a page and a link', () => {
  const out = exported('--depth', '1');
  assert.equal(pagesIn(out), ['index.html', 'sub/home/index.html', 'sub/index.html']);
  assert.equal(linksIn(read(`${out}/sub/index.html`)), ['../index.html', 'home/index.html']);
});

test('--page-size', () => {
  const out = exported('--page-size', '3');
  assert.equal(namesOn(`${out}/index.html`), ['a(1).txt', 'b.iso', 'c.txt']);
  assert.equal(namesOn(`${out}/index-2.html`), ['sub/']);
  assert.match(read(`${out}/index-2.html`), '<a rel="prev" href="index.html">Previous</a> Page 2 of 2</p>');
});

test('--format writes each form', () => {
  const out = exported('--format', 'json,text', '--format', 'xml,csv', '--depth', '0');
  assert.equal(pagesIn(out), ['index.csv', 'index.json', 'index.txt', 'index.xml']);
  assert.equal(
    JSON.parse(read(`${out}/index.json`)).map(({ size }) => size),
    [2048, 1, 100, undefined],
  );
});

test('--single gives programs one list of paths', () => {
  const out = exported('--single', '--format', 'text', '--exclude', '[ab]*');
  assert.is(read(`${out}/index.txt`), 'c.txt\nsub/\nsub/deep/\nsub/deep/d.txt\nsub/home/\n');
});

test('--single makes one page, on which a folder needs no link', () => {
  const out = exported('--single', '--template', 'tree.html', '--exclude', '[ab]*');
  assert.is(read(`${out}/index.html`), '<a href="c.txt"><a><a><a href="sub/deep/d.txt"><a href="sub/home/index.html">');
  assert.equal(pagesIn(out), ['index.html', 'sub/home/index.html']);
});

test('--template, whose own links are mapped too', () => {
  const out = exported('--template', 'names.html');
  assert.is(read(`${out}/index.html`), '<a>up</a>');
  assert.is(read(`${out}/sub/deep/index.html`), '<a href="../index.html">up</a>');
});

test('a mistake gets one line, and nothing is written', () => {
  for (const [args, message] of Object.entries({
    nowhere: /nowhere is neither a folder nor an archive/,
    'httpd.conf': /goes after -f/,
    'www -f httpd.conf': /not both/,
    'www/sub/home': /has no listing: a visitor gets the file .*index.html/,
    'www --url /gone/': /has no listing: .* 404/,
    'www --template ./gone': /gone cannot be read/,
    'www --single --template names.html': /needs a template with a tree/,
    'www --single --page-size 5': /cannot be used with/,
    'www --since 2023-02-30': /Write it like 2024/,
    'www --include a/b': /without a slash/,
    'www --files elsewhere': /Give source, copy, none/,
    'www --out httpd.conf': /is not a folder/,
  })) {
    const { status, stderr } = tryExport(root, '--out', 'never', ...args.split(' '));
    assert.is(status, 1, args);
    assert.match(stderr, message);
    assert.match(stderr, /^.*\n$/);
  }
  assert.not.ok(fs.existsSync(`${root}/never`));
});

test.run();
