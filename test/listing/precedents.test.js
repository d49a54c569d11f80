import fs from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Precedents } from '../../src/request/precedents.ts';
import { Request } from '../../src/request/request.ts';
import { serveSite } from '../support/library.js';
import { SEEDED } from '../support/property.js';

const CONF = `Options Indexes FollowSymLinks
IndexOptions FancyIndexing
IndexCacheSeconds 0
AddIconByType (TXT,/text) text/*
<Directory {root}/www>\nAllowOverride All\n</Directory>`;

const STEMS = ['a', 'b', 'ab', 'B', 'a-1.2', '.a'];
const ENDINGS = ['', '.txt', '.TXT', '.html', '.txt.gz', '.en.html', '.x', '~'];
const NAMES = STEMS.flatMap((stem) => ENDINGS.map((ending) => stem + ending));
const FILES = Object.fromEntries(NAMES.map((name) => [`www/d/${name}`, name[0] === 'b' ? `<title>${name}<` : '']));

const FOLDERS = ['f', 'g', 'h.x', 'f g', '%2f', 'indexed', 'second', 'closed', 'ruled', 'z'];
const IN_FOLDERS = {
  ...Object.fromEntries(FOLDERS.map((name) => [`www/d/${name}/`, ''])),
  'www/d/indexed/index.html': '',
  'www/d/second/index.x': '',
  'www/d/closed/.htaccess': 'Require all denied',
  'www/d/ruled/.htaccess': 'Redirect gone /d/ruled/index.html',
  'www/elsewhere/index.html': '',
};

/** A folder shows the date of its index file. */
const DATED = Object.keys(IN_FOLDERS).map((name, index) => [name, 1e9 + index * 60]);

const DENY = '\nRequire all denied\n';
const inFolder = (lines) => `<Directory {root}/www/d>\n${lines}\n</Directory>`;

/** Each tells some entries from their siblings, in another way. */
const RULES = [
  `<Files b.txt>${DENY}</Files>`,
  `<Files a*>${DENY}</Files>`,
  `<FilesMatch "^ab.*t$">${DENY}</FilesMatch>`,
  `<FilesMatch "^(?<STEM>[aB])\\.">\nRequire expr "env('MATCH_STEM') == 'a'"\n</FilesMatch>`,
  '<Files *.x>\nForceType text/x\nAddIcon /inner b.x\n</Files>',
  `<Location /d/b.html>${DENY}</Location>`,
  `<Location /d/*~>${DENY}</Location>`,
  '<Location /d>\nAddType text/x .x\n</Location>',
  `<Location /d/a>${DENY}</Location>`,
  `<LocationMatch "/B.*l$">${DENY}</LocationMatch>`,
  `<If "%{REQUEST_FILENAME} =~ /b\\.x$/">${DENY}</If>`,
  `<If "%{REQUEST_URI} == '/d/ab'">${DENY}</If>`,
  inFolder('Require expr "%{REQUEST_URI} == \'/d/\' || -s %{REQUEST_FILENAME}"'),
  inFolder('RewriteEngine On\nRewriteRule ^a\\.txt$ - [F]\nRewriteRule ^b$ - [T=text/b]'),
  inFolder('Redirect gone /d/B.x'),
  inFolder('Options -FollowSymLinks'),
  inFolder('AddIcon /scoped .html'),
  'AddEncoding gzip .gz\nAddIconByEncoding (CMP,/packed) gzip',
  'AddType text/two .2\nRemoveType .html',
  'AddIcon /whole /d/a.x\nAddIcon (W,/wild) *b?t*\nAddAlt end b',
  'AddDescription Bee b.\nAddDescription Deep d/a-',
  'IndexOptions +ScanHTMLTitles',
  'IndexOptions +ShowForbidden',
  'XBitHack On\nAddIconByType /page text/html',
  `<Directory {root}/www/d/g>${DENY}</Directory>`,
  `<Directory {root}/www/d/*.x>${DENY}</Directory>`,
  `<DirectoryMatch /g/$>${DENY}</DirectoryMatch>`,
  `<Location /d/z/>${DENY}</Location>`,
  `<Location /d/g/index.html>${DENY}</Location>`,
  `<LocationMatch "g/index">${DENY}</LocationMatch>`,
  `<Files index.x>${DENY}</Files>`,
  'DirectoryIndex index.x index.html',
  'DirectoryIndex ../g/index.x /d/z/index.html',
  'Redirect gone /d/g/index.html',
  'RedirectMatch gone z/index',
  'Alias /d/g {root}/www/elsewhere\nAlias /d {root}/www/d',
  'Alias /d/ {root}/www/d/',
  'AliasMatch ^/d/z/(.*) {root}/www/elsewhere/$1',
  'RewriteEngine On\nRewriteRule ^/d/g/. - [F]',
  inFolder('RewriteEngine On\nRewriteRule ^z/ - [G]'),
  inFolder('Options +MultiViews\nDirectoryIndex index'),
  inFolder('FallbackResource /d/b.txt'),
  'AddIcon /folder ^^DIRECTORY^^\nAddIcon (G,/g) /g\nAddDescription Zed z',
];

async function siteWith(rules) {
  const site = await serveSite([CONF, ...rules].join('\n'), { ...FILES, ...IN_FOLDERS });
  fs.symlinkSync('f', `${site.root}/www/d/linked`);
  for (const [name, time] of DATED) fs.utimesSync(`${site.root}/${name}`, time, time);
  for (const name of ['link.txt', 'a.link']) fs.symlinkSync('b.txt', `${site.root}/www/d/${name}`);
  return site;
}

async function replacing(method, replacement, use) {
  const original = Precedents.prototype[method];
  Precedents.prototype[method] = replacement(original);
  return use().finally(() => (Precedents.prototype[method] = original));
}

async function withoutSharing(use) {
  const original = Object.getOwnPropertyDescriptor(Request.prototype, 'share');
  Object.defineProperty(Request.prototype, 'share', { get: () => undefined });
  return replacing('find', () => () => undefined, use).finally(() =>
    Object.defineProperty(Request.prototype, 'share', original),
  );
}

test('entries that share a sub-request are listed as if each had its own', () =>
  fc.assert(
    fc.asyncProperty(fc.shuffledSubarray(RULES, { minLength: 1, maxLength: 5 }), async (rules) => {
      const { get } = await siteWith(rules);
      const alone = await withoutSharing(() => get('/d/'));
      fc.pre(alone.status === 200);
      assert.is((await get('/d/')).text, alone.text);
    }),
    { ...SEEDED, numRuns: RULES.length + 40, examples: RULES.map((rule) => [[rule]]) },
  ));

async function countShared(get, path) {
  let shared = 0;
  const counting = (find) =>
    function (file) {
      const found = find.call(this, file);
      if (found) shared++;
      return found;
    };
  await replacing('find', counting, () => get(path));
  return shared;
}

const UNRELATED_RULES = `<Files .ht*>${DENY}</Files>\n<Location /x>${DENY}</Location>
Alias /pub {root}/www\nRedirect /old /new\nDirectoryIndex index.html index.php`;

for (const [kind, ending] of Object.entries({ file: '.zip', folder: '/' })) {
  test(`no module singles a ${kind} out where the configuration does not`, async () => {
    const files = Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`www/v${index}.0${ending}`, '']));
    const { get } = await serveSite(`${CONF}\n${UNRELATED_RULES}`, files);
    assert.is(await countShared(get, '/'), 49);
    assert.is(await countShared(get, '/pub/'), 49);
  });
}

test.run();
