import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  bytes,
  confWith,
  crawlBothWays,
  filesIn,
  linksIn,
  pagesIn,
  read,
  runExport,
  tryExport,
} from '../support/export.js';
import { makeFolder } from '../support/site.js';

const sharp = await import('sharp').then(
  (module) => module.default,
  () => undefined,
);

const ODD_NAMES = ['a b&c#d?e%20.txt', `it's "<x>".txt`, 'c:olon.txt', 'back\\slash.txt', 'caf\xe9.txt', '%2e%2e'];

function oddSite() {
  const root = makeFolder({ 'www/sub/deep/x.txt': 'x', 'www/own/index.html': 'mine', 'www/empty/': '' });
  fs.mkdirSync(bytes(`${root}/www/d\xff r`));
  for (const name of ODD_NAMES) fs.writeFileSync(bytes(`${root}/www/d\xff r/${name}`), name);
  return root;
}

const FILES = [...ODD_NAMES.map((name) => `d\xff r/${name}`), 'sub/deep/x.txt', 'own/index.html'];

for (const [title, out, home, ...args] of [
  ['beside the source', 'out', 'www'],
  ['with copies', 'out', 'out', '--files', 'copy'],
  ['into the source', 'www', 'www'],
  ['into a folder of the source', 'www/sub/site', 'www'],
  ['in pages', 'out', 'www', '--page-size', '2', '--template', 'modern'],
  ['as a gallery', 'out', 'out', '--template', 'gallery', '--files', 'copy'],
  ['as one tree', 'out', 'www', '--single'],
]) {
  test(`a crawl reaches every file, and no link is broken: ${title}`, async () => {
    const root = oddSite();
    runExport(root, 'www', '--out', out, ...args);
    const reached = await crawlBothWays(root, `${out}/index.html`);
    for (const path of FILES) assert.ok(reached.includes(`${home}/${path}`), path);
    assert.not.ok(reached.some((path) => path.includes('site/sub/site')));
  });
}

test('links to files go below a URL, or nowhere', () => {
  const root = makeFolder({ 'httpd.conf': confWith(), 'www/sub/a b.txt': '' });
  runExport(root, '-f', 'httpd.conf', '--out', 'far', '--files', 'https://example.org/pub');
  assert.equal(linksIn(read(`${root}/far/sub/index.html`)), ['../index.html', 'https://example.org/pub/sub/a%20b.txt']);
  runExport(root, '-f', 'httpd.conf', '--out', 'bare', '--files', 'none');
  assert.match(read(`${root}/bare/sub/index.html`), '<li><a> a b.txt</a>');
});

test('what a readme and a style sheet need comes along, and their dead links go', async () => {
  const root = makeFolder({
    'httpd.conf': confWith(
      'IndexOptions FancyIndexing\nAlias /art/ {root}/art/\nIndexStyleSheet /art/a.css\nReadmeName /art/foot.html\nAddIcon /art/folder.gif ^^DIRECTORY^^\nDefaultIcon /missing.gif',
    ),
    'art/a.css': '@import "b.css"; body { background: url(dot.png) } p { background: url(gone.png) }',
    'art/b.css': '@import url(a.css);',
    'art/dot.png': 'dot',
    'art/folder.gif': 'folder',
    'art/foot.html': `<a href='/sub'>in</a><a href=/gone>out</a><a href="?C=M">sort</a><a href="https://example.org/">far</a>`,
    'www/sub/x.txt': '',
  });
  runExport(root, '-f', 'httpd.conf', '--out', 'out', '--files', 'copy');
  assert.equal(
    (await crawlBothWays(root, 'out/index.html')).map((path) => path.replace(/-\w{12}\./, '.')),
    [
      'htindex-assets/a.css',
      'htindex-assets/b.css',
      'htindex-assets/dot.png',
      'htindex-assets/folder.gif',
      'index.html',
      'sub/index.html',
      'sub/x.txt',
    ].map((path) => `out/${path}`),
  );
  assert.match(
    read(`${root}/out/index.html`),
    '<a href="sub/index.html">in</a><a>out</a><a>sort</a><a href="https://example.org/">far</a>',
  );
});

test('a link to a known folder shares its page, so loops end', async () => {
  const root = makeFolder({ 'httpd.conf': confWith(), 'www/v1/x.txt': '', 'www/v2/': '', 'elsewhere/y.txt': '' });
  const links = {
    latest: 'v1',
    'v1/up': '..',
    'v1/next': '../v2',
    'v2/back': '../v1',
    far: '../elsewhere',
    self: 'self',
  };
  for (const [path, target] of Object.entries(links)) fs.symlinkSync(target, `${root}/www/${path}`);
  runExport(root, '-f', 'httpd.conf', '--out', 'out');
  assert.equal(pagesIn(`${root}/out`), ['far/index.html', 'index.html', 'v1/index.html', 'v2/index.html']);
  assert.match(read(`${root}/out/index.html`), '<a href="v1/index.html"> latest/');
  await crawlBothWays(root, 'out/index.html');
});

test('an export holds only what a stranger could have, and runs no program', () => {
  const root = makeFolder({
    'httpd.conf': confWith(
      'AddHandler cgi-script .cgi\nAddHandler application/x-httpd-php .php\nAddType text/html .shtml\nAddOutputFilter INCLUDES .shtml',
    ),
    'www/.htaccess':
      'Options +ExecCGI +Includes\nIndexIgnore .ht*\nHeaderName head.shtml\n<Files local.txt>\nRequire local\n</Files>\n<Files .ht*>\nRequire all denied\n</Files>',
    'www/head.shtml':
      '<!--#exec cmd="touch {root}/ran" --><img src="run.cgi"><img src="local.txt"><a href=".htaccess">',
    'www/run.cgi': '#!/bin/sh\ntouch {root}/ran # secret',
    'www/page.php': 'secret',
    'www/local.txt': 'secret',
    'www/public.txt': '',
    'www/locked/.htaccess': 'AuthType Basic\nAuthName x\nAuthUserFile /dev/null\nRequire valid-user',
    'www/locked/secret.txt': '',
    'www/unlisted/.htaccess': 'Options -Indexes',
    'www/unlisted/below/secret.txt': '',
    'www/home/index.html': '',
    'www/home/below/secret.txt': '',
    'www/shown/.htaccess': 'IndexOptions ShowForbidden\n<Files refused.txt>\nRequire all denied\n</Files>',
    'www/shown/refused.txt': 'secret',
  });
  fs.chmodSync(`${root}/www/run.cgi`, 0o755);
  const { status, stderr } = tryExport(root, '-f', 'httpd.conf', '--out', 'out', '--files', 'copy');
  assert.is(status, 2);
  assert.match(stderr, `warning: only index.html is copied from ${root}/www/home/, which has no listing\n`);
  const files = filesIn(`${root}/out`);
  assert.equal(files, ['.htindex-export', 'home/index.html', 'index.html', 'public.txt', 'shown/index.html']);
  for (const path of files) assert.not.match(read(`${root}/out/${path}`), /secret|local\.txt|locked/);
  assert.match(read(`${root}/out/shown/index.html`), '<a> refused.txt');
  assert.not.ok(fs.existsSync(`${root}/ran`));
});

test('the URLs in a format for programs are mapped too', () => {
  const root = makeFolder({ 'www/a b.txt': '', 'www/sub/': '' });
  runExport(root, 'www', '--out', 'out', '--format', 'json');
  assert.equal(
    JSON.parse(read(`${root}/out/index.json`)).map(({ url }) => url),
    ['sub/index.json', '../www/a%20b.txt'],
  );
});

(sharp ? test : test.skip)('a gallery brings its thumbnails', async () => {
  const picture = sharp({ create: { width: 2000, height: 1000, channels: 3, background: 'teal' } });
  const root = makeFolder({ 'www/a.png': await picture.png().toBuffer() });
  runExport(root, 'www', '--out', 'out', '--template', 'gallery');
  const thumbnail = (await crawlBothWays(root, 'out/index.html')).find((path) => path.endsWith('.webp'));
  assert.ok((await sharp(`${root}/${thumbnail}`).metadata()).width < 1000);
});

test.run();
