import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { errorsOf, loadSite, serveSite } from '../../support/library.js';
import { elements, OVERRIDES, SYNOPSIS } from './site.js';

const WITH_PERL = 'LoadModule perl_module x\nLoadModule authz_core_module x\nLoadModule mime_module x\n';
const titlesIn = ({ text }) => [...elements(text, 'dir'), ...elements(text, 'file')].map(({ title }) => title);
const FILES = {
  'www/a.txt': 'hello',
  'www/.hidden': '',
  'www/robots.txt': '',
  'www/d/b.txt': '',
  'www/i/index.html': 'page',
};

for (const [name, modules] of [
  ['with no LoadModule', ''],
  ['with mod_perl, and without mod_dir and mod_autoindex', WITH_PERL],
]) {
  test(`the synopsis works ${name}`, async () => {
    const { get, configuration } = await serveSite(modules + SYNOPSIS, FILES);
    assert.equal(configuration.warnings, []);
    const listing = await get('/');
    assert.equal(listing.headers['content-type'], ['text/xml; charset=utf-8']);
    assert.match(listing.text, '<?xml-stylesheet type="text/xsl" href="/index.xslt"?>\n<index path="/" href="http://');
    assert.equal(titlesIn(listing), ['d', 'i', 'a.txt']);
    assert.equal(elements(listing.text, 'updir'), []);
    assert.equal(elements((await get('/d/')).text, 'updir'), [{ icon: '/icons/__back.png' }]);
    assert.equal([(await get('/a.txt')).text, (await get('/i/')).text], ['hello', 'page']);
    assert.equal([(await get('/d')).status, (await get('/none')).status], [301, 404]);
  });
}

test('an entry has every attribute', async () => {
  const { get, root } = await serveSite(SYNOPSIS, { "www/it's <b>.ISO": Buffer.alloc(1024 * 1024), 'www/d/': '' });
  const path = `${root}/www/it's <b>.ISO`;
  fs.chmodSync(path, 0o4654);
  fs.chmodSync(`${root}/www/d`, 0o1777);
  fs.utimesSync(path, 0, new Date(2007, 11, 14, 17, 44));
  const { text } = await get('/');
  const [{ owner, group, nicectime, ...file }] = elements(text, 'file');
  const { uid, gid, ctime, mtime } = fs.statSync(path);
  const minuteOf = (date) => `${date.toISOString().slice(0, 16)}-00:00`;
  assert.equal(file, {
    href: 'it%27s%20%3cb%3e.ISO',
    title: "it's &lt;b&gt;.ISO",
    desc: 'ISO File',
    uid: String(uid),
    gid: String(gid),
    ctime: minuteOf(ctime),
    mtime: minuteOf(mtime),
    nicemtime: '14/12/2007 17:44',
    perms: '-rwSr-xr--',
    size: '1048576',
    nicesize: '1,024 KB',
    icon: '/icons/__unknown.png',
    alt: '',
    ext: 'ISO',
  });
  assert.match(nicectime, /^\d\d\/\d\d\/\d{4} \d\d:\d\d$/);
  const nameIn = (file, id) => new RegExp(`^([^:\n]+):[^:\n]*:${id}:`, 'm').exec(fs.readFileSync(file, 'latin1'))?.[1];
  assert.equal([owner, group], [nameIn('/etc/passwd', uid), nameIn('/etc/group', gid)]);
  const [{ href, desc, perms, icon, alt, ext }] = elements(text, 'dir');
  assert.equal(
    [href, desc, perms, icon, alt, ext],
    ['d/', 'File Folder', 'drwxrwxrwt', '/icons/__dir.png', 'DIR', undefined],
  );
});

test('icons, descriptions and IndexIgnore apply inside a <Location>, in other formats too', async () => {
  const conf = `FileTypesFilename types.dat
<Location /pub>
  SetHandler modperl
  PerlResponseHandler Apache2::AutoIndex::XSLT
  Options +Indexes
  IndexFormats text
  IndexIgnore *.bak
  AddIcon (IMG,/icons/image.xbm) .gif
  AddAlt "PDF file" *.pdf
  AddDescription "The planet <b>Mars</b>" /pub/mars.gif
</Location>`;
  const names = ['a.bak', 'b.PDF', 'c.pdf', 'mars.gif', 'plain'];
  const { get } = await serveSite(conf, {
    ...Object.fromEntries(names.map((name) => [`www/pub/${name}`, ''])),
    'www/icons/pdf.png': '',
    'conf/types.dat':
      'Extension: .Pdf\r\nIconIndex: 3\r\nDisplayName: Portable: a & b\r\n\r\nExtension: gif\nDisplayName: GIF',
  });
  assert.equal(
    elements((await get('/pub/')).text, 'file').map(({ title, desc, icon, alt }) => [title, desc, icon, alt]),
    [
      ['b.PDF', 'Portable: a &amp; b', '/icons/pdf.png', ''],
      ['c.pdf', 'Portable: a &amp; b', '/icons/pdf.png', 'PDF file'],
      ['mars.gif', 'The planet Mars', '/icons/image.xbm', 'IMG'],
      ['plain', 'File', '/icons/__unknown.png', ''],
    ],
  );
  assert.is((await get('/pub/?F=text')).text, 'b.PDF\nc.pdf\nmars.gif\nplain\n');
});

test('an .htaccess gets its file types only from a URL that the client may fetch', async () => {
  const types = 'Extension: x\nDisplayName: Named';
  const { get } = await serveSite(`${SYNOPSIS}${OVERRIDES}<Files denied.dat>\nRequire all denied\n</Files>`, {
    ...Object.fromEntries(['outside.dat', 'www/denied.dat', 'www/open.dat'].map((name) => [name, types])),
    ...Object.fromEntries(
      ['{root}/outside.dat', '../outside.dat', 'denied.dat', 'open.dat'].flatMap((name, index) => [
        [`www/${index}/.htaccess`, `FileTypesFilename ${name}`],
        [`www/${index}/a.x`, ''],
      ]),
    ),
  });
  const descriptionIn = async (folder) => elements((await get(`/${folder}/`)).text, 'file')[0].desc;
  assert.equal(await Promise.all([0, 1, 2, 3].map(descriptionIn)), ['X File', 'X File', 'X File', 'Named']);
});

test('options hold the query and the directives, and name no hidden file', async () => {
  const conf = `${SYNOPSIS}${OVERRIDES}IndexOptions XHTML\nFileTypesFilename\nRenderXSLT Off\nAddIcon /i.png .a .b`;
  const { get } = await serveSite(conf, {
    'www/.htaccess': 'IndexOptions +FoldersFirst +NameWidth=*\nReadmeName F.html',
  });
  const { text } = await get('/?O=D;x=1&C=S&P=%22%3C%01*&V=');
  assert.equal(
    elements(text, 'option').map(({ name, value }) => `${name} ${value}`),
    [
      ...['C S', 'O D', 'P &quot;&lt;\ufffd*', 'AddIcon /i.png .a', 'AddIcon /i.png .b'],
      ...['DefaultIcon /icons/__unknown.png', 'DirectoryIndex index.html', 'HeaderName HEADER'],
      ...['IndexOptions +FoldersFirst', 'IndexOptions +NameWidth=*', 'IndexStyleSheet /index.xslt'],
      ...['ReadmeName F.html', 'RenderXSLT 0'],
    ],
  );
});

test('access rules, Options -Indexes and the refusal of programs hold in its scope', async () => {
  const conf = `${WITH_PERL}${SYNOPSIS}AddType application/x-httpd-php .php
<Location /closed>
  Options -Indexes
</Location>
<Files secret>
  Require all denied
</Files>`;
  const { get } = await serveSite(conf, { 'www/closed/': '', 'www/secret': '', 'www/a.php': '<?php' });
  const statuses = await Promise.all(['/closed/', '/secret', '/a.php'].map(async (path) => (await get(path)).status));
  assert.equal(statuses, [403, 403, 501]);
  assert.equal(titlesIn(await get('/')), ['closed', 'a.php']);
});

test('any other Perl handler stays refused', async () => {
  const ours = 'PerlResponseHandler Apache2::AutoIndex::XSLT';
  const scopes = [
    'PerlResponseHandler ModPerl::Registry',
    'PerlHandler Apache::Registry',
    `${ours} My::App`,
    `PerlResponseHandler My::App\n${ours}`,
    `${ours}::Extended`,
    'PerlAccessHandler My::Gate',
    `PerlResponseHandler My::App\n</Location>\n<Location /6>\nPerlOptions +MergeHandlers\n${ours}`,
  ];
  const conf = scopes.map((lines, index) => `<Location /${index}>\n${lines}\n</Location>\n`).join('');
  const files = Object.fromEntries(scopes.map((_, index) => [`www/${index}/a.pl`, 'source']));
  const { get } = await serveSite(WITH_PERL + SYNOPSIS + conf, files);
  for (const [index, lines] of scopes.entries())
    assert.equal([(await get(`/${index}/`)).status, (await get(`/${index}/a.pl`)).status], [501, 501], lines);

  const { configuration } = await loadSite(`${WITH_PERL}${SYNOPSIS}PerlResponseHandler My::App`);
  assert.match(configuration.warnings[0].message, 'PerlResponseHandler My::App is not supported');
});

test('without mod_perl, other Perl is still an error', async () => {
  for (const line of ['PerlResponseHandler My::App', 'PerlLoadModule My::App', 'PerlAccessHandler My::Gate'])
    assert.is((await errorsOf(SYNOPSIS + line)).length, 1, line);
  const { get } = await serveSite(SYNOPSIS + OVERRIDES, { 'www/.htaccess': 'PerlHandler My::App', 'www/a.pl': '' });
  assert.is((await get('/a.pl')).status, 500);
});

test('without SetHandler the listing stays as it was', async () => {
  const { get } = await serveSite('Options Indexes\nPerlResponseHandler Apache2::AutoIndex::XSLT\nRenderXSLT On');
  assert.match((await get('/')).text, '<title>Index of /</title>');
});

test.run();
