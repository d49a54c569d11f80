import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { errorsOf, loadSite, serveSite } from '../support/library.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const windows = (bytes) => Buffer.from(bytes, 'latin1');
const codesOf = ({ configuration }) => configuration.warnings.map(({ code }) => code);

/** How to save a text, and the warnings that this deserves. */
const FORMS = {
  clean: [(text) => text, []],
  CRLF: [(text) => text.replaceAll('\n', '\r\n'), []],
  'no last newline': [(text) => text.slice(0, -1), []],
  CR: [(text) => text.replaceAll('\n', '\r'), ['cr-line-ends']],
  'Ctrl-Z': [(text) => `${text}\x1a`, ['end-of-file-mark']],
  'UTF-8 with a mark': [(text) => `\ufeff${text}`, ['byte-order-mark']],
  'UTF-16LE': [utf16, ['utf-16']],
  'UTF-16BE': [(text) => utf16(text).swap16(), ['utf-16']],
  'UTF-16LE with a mark and CRLF': [(text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`), ['utf-16']],
  'UTF-16BE with a mark': [(text) => utf16(`\ufeff${text}`).swap16(), ['utf-16']],
};

const RULES = '# Privé\n<Files "café.txt">\n  Require all \\\n denied\n</Files>\n';
const FILES = { 'www/café.txt': '', 'www/open.txt': '' };
const OVERRIDES = '<Directory />\nAllowOverride All\n</Directory>';
const LOGIN =
  '<Location />\nAuthType Basic\nAuthName x\nAuthUserFile users\nAuthGroupFile groups\nRequire group staff\n</Location>';

const statusesOf = ({ configuration }) =>
  Promise.all(['/caf%C3%A9.txt', '/open.txt'].map(async (url) => (await configuration.resolve(url)).status));

for (const [name, [save, codes]] of Object.entries(FORMS)) {
  test(`${name}: a configuration and an .htaccess`, async () => {
    const site = await loadSite('Include part.conf', { ...FILES, 'part.conf': save(RULES) });
    assert.equal([await statusesOf(site), codesOf(site)], [[403, 200], codes]);
    assert.equal(await statusesOf(await loadSite(OVERRIDES, { ...FILES, 'www/.htaccess': save(RULES) })), [403, 200]);
  });

  test(`${name}: password, group, map and type files`, async () => {
    const hash = createHash('sha1').update('secret').digest('base64');
    const conf = `${LOGIN}\nTypesConfig types\nRewriteEngine On\nRewriteMap m txt:map\nRewriteRule ^/(b)$ /\${m:$1}`;
    const site = await serveSite(conf, {
      'www/a.one': '',
      users: save(`bob:x\nzoë:{SHA}${hash}\n`),
      groups: save('staff: zoë\nother: bob\n'),
      types: save('text/one one\ntext/two two\n'),
      map: save('b a.one\nc none\n'),
    });
    const Authorization = `Basic ${Buffer.from('zoë:secret').toString('base64')}`;
    const { status, contentType } = await site.configuration.resolve('/b', { headers: { Authorization } });
    assert.equal([status, contentType], [200, 'text/one']);
    assert.equal(codesOf(site), [...codes, ...codes, ...codes, ...codes]);
  });
}

test('content is sent as it was saved', async () => {
  const site = await serveSite('Options Indexes\nHeaderName a.txt', { 'www/a.txt': '\ufeffone\rtwo\r' });
  assert.match(Buffer.from((await site.get('/')).body, 'latin1').toString(), '<pre>\n\ufeffone\rtwo\r</pre>');
});

test('a legacy code page keeps its bytes, and only a name in it gets a warning', async () => {
  const prose = await loadSite('Include a', { a: windows('# \x93x\x94\nAddDescription "Caf\xe9 \x93x\x94" a') });
  assert.equal(codesOf(prose), []);
  const site = await loadSite('Include a', { a: windows(RULES) });
  fs.writeFileSync(windows(`${site.root}/www/caf\xe9.txt`), '');
  assert.equal([(await site.configuration.resolve('/caf%E9.txt')).status, codesOf(site)], [403, ['legacy-encoding']]);
});

test('a pasted character that breaks a line is named in the error', async () => {
  for (const [text, cause] of [
    ['AuthName “Staff only”', 'line 2 has a curly quote (U+201C)'],
    [windows('AuthName \x93Staff only\x94'), 'line 2 has a curly quote (0x93 in Windows-1252)'],
    ['\u00a0\u00a0Options None', 'line 2 has a non-breaking space (U+00A0)'],
    [windows('Options\xa0None'), 'line 2 has a non-breaking space (0xA0 in Windows-1252)'],
    ['Options \\\n–Indexes', 'line 3 has a typographic dash (U+2013)'],
    ['Require valid\u2011user', 'line 2 has a typographic hyphen (U+2011)'],
    ['<Files a>\n\u00a0</Files>', 'line 3 has a non-breaking space'],
    ['<If "%{HTTP_HOST} == ‘a’">\n</If>', 'line 2 has a curly quote (U+2018)'],
  ]) {
    const a = Buffer.concat(['<Directory />\n', text, '\n</Directory>'].map((part) => Buffer.from(part)));
    assert.match((await errorsOf('Include a', { a }))[0].message, cause);
  }
});

test('one that Apache takes as part of a word gets a warning, and is not mended', async () => {
  for (const name of ['“secret”', '‘secret’', '"secret”', '"secret\u200b"', 'secret\u00a0']) {
    const site = await loadSite(`<Files ${name}>\nRequire all denied\n</Files>`, { 'www/secret': '' });
    assert.equal(codesOf(site), ['pasted-character'], name);
    assert.is((await site.configuration.resolve('/secret')).status, 200);
  }
});

test('in a group file it is named by its line, and no text is shown', async () => {
  const { configuration, root } = await loadSite(LOGIN, { users: '', groups: '# “a”\nstaff: ann\u00a0bob' });
  assert.equal(
    configuration.warnings.map(({ message }) => message),
    [`${root}/groups has, on line 2, a non-breaking space (U+00A0): write a plain space`],
  );
});

test('comments, quoted prose and ordinary names raise no alarm', async () => {
  const conf = [
    '# “Quoted”\u00a0– so',
    'AddDescription "The “best”\u00a0one – ‘so far’" a',
    'AddDescription Bob’s voilà',
    'IndexIgnore l’été–2024.txt "Shot at 1\u202fPM.png" 日本語',
  ];
  assert.equal(codesOf(await loadSite(conf.join('\n'))), []);
});

test('a rare CR is white space, as in Apache, and gets a warning where it hides a line', async () => {
  assert.equal(codesOf(await loadSite('Options Indexes\rMultiViews\n')), []);
  assert.equal(codesOf(await loadSite('# note\rOptions None\n')), ['stray-carriage-return']);
});

test.run();
