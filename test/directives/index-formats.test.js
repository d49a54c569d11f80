import fs from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { csvLayout } from '../../src/render/formats/csv.ts';
import { errorsOf, serveSite } from '../support/library.js';
import { SEEDED, stringOf } from '../support/property.js';

const ALL = 'Options Indexes\nIndexFormats json csv xml text\n';
const BROWSER = 'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8';
const TIME = 1_197_654_272;

const namesIn = async (site, path, options) => JSON.parse((await site.get(path, options)).text).map(({ name }) => name);
const typeOf = ({ headers }) => headers['content-type'][0].split(';')[0];

async function sampleSite() {
  const site = await serveSite(`${ALL}AddDescription "<b>Tom</b> &amp; J&#101;rry&comma; 1 < 2" .txt`, {
    'www/d/a b.txt': 'abc',
    'www/d/sub/index.html': '',
  });
  for (const name of ['a b.txt', 'sub']) fs.utimesSync(`${site.root}/www/d/${name}`, TIME, TIME);
  return site;
}

test("JSON has nginx's fields and three more, a folder's own date, and no parent", async () => {
  const answer = await (await sampleSite()).get('/d/?F=json');
  const mtime = 'Fri, 14 Dec 2007 17:44:32 GMT';
  const description = 'Tom & Jerry, 1 < 2';
  assert.equal(JSON.parse(answer.text), [
    { name: 'a b.txt', type: 'file', mtime, size: 3, url: 'a%20b.txt', mimetype: 'text/plain', description },
    { name: 'sub', type: 'directory', mtime, url: 'sub/' },
  ]);
  assert.equal(answer.headers['content-type'], ['application/json']);
  assert.equal(answer.headers['x-content-type-options'], ['nosniff']);
});

test('CSV, XML and text show the same entries', async () => {
  const site = await sampleSite();
  assert.equal((await site.get('/d/?F=csv')).text.split('\r\n'), [
    'name,type,mtime,size,url,mimetype,description',
    'a b.txt,file,2007-12-14T17:44:32Z,3,a%20b.txt,text/plain,"Tom & Jerry, 1 < 2"',
    'sub,directory,2007-12-14T17:44:32Z,,sub/,,',
    '',
  ]);
  assert.equal((await site.get('/d/?F=xml')).text.split('\n').slice(1, -1), [
    '<index path="/d/">',
    '<file href="a%20b.txt" title="a b.txt" desc="Tom &amp; Jerry, 1 &lt; 2" mtime="2007-12-14T17:44-00:00" size="3" mimetype="text/plain"/>',
    '<dir href="sub/" title="sub" mtime="2007-12-14T17:44-00:00"/>',
    '</index>',
  ]);
  assert.is((await site.get('/d/?F=text')).text, 'a b.txt\nsub/\n');
  assert.equal(await namesIn(site, '/d/?F=json&P=none'), []);
});

test('Accept must name a format and prefer it to HTML, and every answer varies', async () => {
  const site = await serveSite(ALL);
  for (const [accept, expected, path = '/'] of [
    [undefined, 'text/html'],
    ['*/*', 'text/html'],
    ['text/*', 'text/html'],
    [BROWSER, 'text/html'],
    ['application/xml,application/xhtml+xml,text/html;q=0.9,text/plain;q=0.8', 'text/html'],
    ['application/json, text/html', 'text/html'],
    ['application/json;q=0', 'text/html'],
    ['application/json;q=0.5, */*', 'text/html'],
    ['Application/JSON', 'application/json'],
    ['application/json, text/plain, */*', 'application/json'],
    ['text/html;q=0.1, application/json;q=0.2, text/csv;q=0.3', 'text/csv'],
    ['text/xml', 'application/xml'],
    [BROWSER, 'text/plain', '/?F=text'],
    ['application/json', 'text/html', '/?F=1'],
  ]) {
    const answer = await site.get(path, { headers: { accept } });
    assert.equal([typeOf(answer), answer.headers.vary], [expected, ['Accept']], accept);
  }
});

test('sorting and patterns apply in any order, even where the HTML listing is plain', async () => {
  const site = await serveSite(ALL, { 'www/a.txt': '22', 'www/b.txt': '1', 'www/c.txt': '333', 'www/d.bin': '' });
  for (const query of ['F=json&C=S&O=D&P=*.txt', 'P=*.txt;O=D;C=S;F=json', '_=1&C=S&F=json&P=*.txt&O=D'])
    assert.equal(await namesIn(site, `/?${query}`), ['c.txt', 'a.txt', 'b.txt'], query);
});

test('a folder with an index file is sorted by the date that is shown', async () => {
  const site = await serveSite(ALL, { 'www/old/index.html': '', 'www/new.txt': '' });
  fs.utimesSync(`${site.root}/www/old`, TIME, TIME);
  fs.utimesSync(`${site.root}/www/new.txt`, TIME + 1, TIME + 1);
  assert.equal(await namesIn(site, '/?F=json&C=M'), ['old', 'new.txt']);
});

test('IgnoreClient ignores the whole query, and leaves Accept', async () => {
  const site = await serveSite(`${ALL}IndexOptions IgnoreClient`, { 'www/a': '', 'www/b': '' });
  assert.is(typeOf(await site.get('/?F=json')), 'text/html');
  assert.equal(await namesIn(site, '/?O=D&P=b', { headers: { accept: 'application/json' } }), ['a', 'b']);
});

test('a format shows nothing that the HTML listing hides from that client', async () => {
  const conf = `${ALL}IndexIgnore *.bak .ht*
IndexOptions SuppressDescription
AddDescription private *
<Directory {root}/www>
  AllowOverride All
</Directory>
<Files staff>
  Require expr "%{HTTP:X-Staff} == 'yes'"
</Files>`;
  const site = await serveSite(conf, {
    'www/a.bak': '',
    'www/staff': '',
    'www/closed/.htaccess': 'Options -Indexes',
    'www/page/index.html': 'the page',
    'www/plain/.htaccess': 'IndexFormats None',
    'www/some/.htaccess': 'IndexFormats CSV',
  });
  assert.equal(await namesIn(site, '/?F=json&P=*a*', { headers: { 'x-staff': 'yes' } }), ['page', 'plain', 'staff']);
  assert.equal(await namesIn(site, '/?F=json&P=*a*'), ['page', 'plain']);
  assert.not.match((await site.get('/?F=json')).text, 'private');
  assert.is((await site.get('/closed/?F=json')).status, 403);
  assert.is((await site.get('/page/?F=json')).text, 'the page');
  assert.is(typeOf(await site.get('/some/?F=json')), 'text/html');
  const plain = await site.get('/plain/?F=json');
  assert.equal([typeOf(plain), plain.headers.vary], ['text/html', undefined]);
});

test('without mod_autoindex nothing is listed', async () => {
  const site = await serveSite(`LoadModule authz_core_module x\nLoadModule dir_module x\n${ALL}`);
  assert.is((await site.get('/?F=json')).status, 404);
});

test('odd names keep a working url, and break no format', async () => {
  const site = await serveSite(ALL);
  const names = ['-1;=2', 'a:b?#%', 'caf\xe9', 'x\n\x01\x1b"<\xef\xbf\xbf'];
  for (const name of names) fs.writeFileSync(Buffer.from(`${site.root}/www/${name}`, 'latin1'), name, 'latin1');
  const entries = JSON.parse((await site.get('/?F=json')).text);
  assert.equal(
    entries.map(({ name }) => name),
    ['-1;=2', 'a:b?#%', 'caf\ufffd', 'x\n\x01\x1b"<\uffff'],
  );
  const fetchName = async (url) => (await site.get(new URL(url, 'http://h/').pathname)).body.toString('latin1');
  assert.equal(await Promise.all(entries.map(({ url }) => fetchName(url))), names);
  assert.is(await fetchName((await site.get('/?F=csv')).text.split('\r\n')[1].split(',')[4]), names[0]);
  assert.is((await site.get('/?F=text')).text.split('\n')[3], 'x\\n\\x01\\x1b"<\uffff');
  assert.match((await site.get('/?F=xml')).text, 'title="x&#10;\ufffd\ufffd&quot;&lt;\ufffd"');
});

test('no CSV cell starts a formula, wherever a spreadsheet splits the line', () => {
  const { row } = csvLayout({ entries: [], view: { flags: 0 } });
  const text = stringOf([...'=+-@,;"\t\r\n\0 a']);
  const property = fc.property(text, text, (name, description) => {
    const line = row({ kind: 'file', name, description, size: 1, modified: 0 }, 0);
    return line.split(/[,;\t\r\n]/).every((cell) => !/^[\0 "]*[=+\-@]/.test(cell));
  });
  fc.assert(property, SEEDED);
});

test('a bad list of formats is an error that names the word', async () => {
  assert.match((await errorsOf('IndexFormats json yaml'))[0].message, 'yaml');
  assert.match((await errorsOf('IndexFormats None json'))[0].message, 'None must stand alone');
});

test.run();
