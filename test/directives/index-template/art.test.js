import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { VARIABLES } from '../../../src/render/template/variables/index.ts';
import { each, echo, id3v2, mpegFrames, render, templateSite, when } from './support.js';

const TREE = { 'a.txt': 'a', 'sub/b.html': 'bb', 'sub/deep/c.htm': 'ccc', 'z/': '' };
const NAME = echo('fullname');

test('either quote and any letter case will do, and unknown attributes are comments', async () => {
  const body = `<!--#echo var='fullname' -->|<!--#ECHO VAR="FullName" why="a --> b"-->`;
  assert.is(await render(each('files', body), { 'a.txt': '' }), 'a.txt|a.txt');
});

test('if asks for a folder, a level, or a pattern', async () => {
  assert.is(await render(each('entries', when('isdir', 'A', 'B')), TREE), 'BAA');
  assert.is(await render(each('tree', '<!--#if var="level"-->A<!--#endif-->.'), TREE), '..A.A.A..');
  const isPage = String.raw`<!--#if var="fullname" re="\.html?$"-->A<!--#else-->B<!--#endif-->`;
  assert.is(await render(each('tree', isPage), TREE), 'BBABAB');
});

test('for runs once for each file, each folder, or each item of the tree', async () => {
  assert.is(await render(['files', 'folders', 'tree'].map((list) => each(list, 'A')).join(' '), TREE), 'A AA AAAAAA');
});

test('repeat fills its last row with elserepeat', async () => {
  const files = { 1: '', 2: '', 3: '', 4: '', 5: '' };
  const row = (cell) => each('files', `A<!--#repeat var="2"-->${cell}<!--#elserepeat-->C<!--#endrepeat-->D `);
  assert.is(await render(row('B'), files), 'ABBD ABBD ABCD ');
  assert.is(await render(row(echo('counter') + echo('mod2')), files), 'A0110D A2130D A41CD ');
});

test('a tree has artificial items around each level, and totals of its own', async () => {
  const entry = `${echo('relpath')}:${echo('counter')}${echo('lcounter')}${echo('level')}${echo('willrecurse')} `;
  const body = when('recurse', `(${NAME} `) + when('real', entry) + when('endrecurse', `${echo('local_size')})`);
  assert.is(
    await render(`${echo('total_files')} ${echo('total_folders')} ${echo('total_size')} ${each('tree', body)}`, TREE),
    '3 3 6 B (/ a.txt:0000 sub:1101 (sub sub/b.html:2010 sub/deep:3111 (deep sub/deep/c.htm:4020 3 B)2 B)z:5201 (z 0 B)1 B)',
  );
});

test('recursive totals of a file are those of its folder', async () => {
  const body = `${echo('recursive_files')}/${echo('recursive_folders')}/${echo('recursive_size', 'printf="%d"')} `;
  assert.is(await render(each('entries', body), TREE), '3/3/6 2/1/5 0/0/0 ');
});

test('a title is cut, escaped and put in upper case', async () => {
  const song = Buffer.concat([id3v2({ TIT2: 'Café <blues> & other very long evening songs' }), mpegFrames(1)]);
  const body = `<!--#echo var='id3Title' enc="html" size="30" case="u"-->`;
  assert.is(await render(each('files', body), { 'a.mp3': song }), 'CAFÉ &lt;BLUES&gt; &amp; OTHER VERY LONG...');
});

const ODD_NAME = `a'b"\\ <&=%.Txt`;
for (const [attributes, expected] of [
  ['', 'a&#39;b&quot;\\ &lt;&amp;=%.Txt'],
  ['enc="none"', ODD_NAME],
  ['enc="url"', 'a%27b%22%5C%20%3C%26%3D%25.Txt'],
  ['enc="csv"', `a'b""\\ <&=%.Txt`],
  ['enc="sql1"', `a\\'b"\\\\ <&=%.Txt`],
  ['enc="sql2"', `a''b"\\ <&=%.Txt`],
  ['enc="base64"', Buffer.from(ODD_NAME).toString('base64')],
  ['enc="bin2hex" size="1" case="u"', '612E2E2E'],
  ['case="l" nbsp="nbsp"', 'a&#39;b&quot;\\&nbsp;&lt;&amp;=%.txt'],
]) {
  test(`echo with [${attributes}]`, async () => {
    assert.is(await render(each('files', echo('fullname', attributes)), { [ODD_NAME]: '' }), expected);
  });
}

test('numbers, sizes and times', async () => {
  const date = new Date(2003, 1, 4, 5, 6, 7);
  const values = [
    [echo('counter', 'printf="%05d"'), '00000'],
    [echo('size', `printf="%'d|%#x|%-9d|%+.8i%%"`), '1,310,720|0x140000|1310720  |+01310720%'],
    [echo('size') + echo('sizeunit'), '1.3 MiB'],
    [`${echo('dwld1m')} ${echo('dwld56k')}`, '0:10 3:03'],
    [echo('time', 'strftime="%c"'), 'Tue Feb  4 05:06:07 2003'],
    [echo('time', 'strftime="%#d/%#m %#x"'), '4/2 Tuesday, February 04, 2003'],
    [echo('time', 'enc="winftime"') + echo('timeonly'), '2003-02-04 05:0605:06'],
    [`${echo('isotime')} ${echo('epoch')}`, `${date.toISOString().replace('.000', '')} ${date.getTime() / 1000}`],
    [`${echo('name')} ${echo('ext')} ${echo('media')}`, 'big.1 .txt text/plain'],
  ];
  const site = await templateSite(each('files', values.map(([tag]) => tag).join('\n')), {
    'big.1.txt': Buffer.alloc(1_310_720),
  });
  site.setTime('big.1.txt', date);
  assert.equal(
    (await site.page()).split('\n'),
    values.map(([, expected]) => expected),
  );
});

test('a description is HTML until it is formatted', async () => {
  const body = [echo('description'), echo('description', 'enc="html"'), echo('description', 'size="3"')].join('|');
  assert.is(
    await render(each('files', body), { 'a.txt': '' }, 'AddDescription "<b>R&amp;D</b> notes" a.txt'),
    '<b>R&amp;D</b> notes|R&amp;D notes|R&amp;D...',
  );
});

test('links work for any name, and the page knows its place and order', async () => {
  const crumbs = each('breadcrumbs', `${NAME}=${echo('href')}${when('iscurrent', '!')} `);
  const sorting = `${echo('sort_column')} ${echo('sort_order')} ${echo('sort_size_href')}`;
  const template = `${echo('path')} ${echo('parent_href')} ${crumbs}${sorting} ${each('files', `${echo('href')} `)}`;
  const site = await templateSite(template, { 'a b/c/x:y#': '123', 'a b/c/z?': '1' });
  fs.writeFileSync(Buffer.from(`${site.root}/www/a b/c/\xff`, 'latin1'), '12');
  assert.is(
    await site.page('/a%20b/c/?C=S'),
    '/a b/c/ ../ /=../../ a b=../ c=./! size ascending ?C=S;O=D z%3f %ff ./x:y%23 ',
  );
});

test('the header and the readme are those of the ordinary listing', async () => {
  const files = { 'top.html': '<p>hi', 'end.txt': '<bye>' };
  const conf = 'AddType text/html .html\nHeaderName top.html\nReadmeName end.txt';
  assert.is(await render(echo('header') + echo('readme'), files, conf), '<p>hi<pre>\n&lt;bye&gt;</pre>\n');
});

test('every variable can be used anywhere, and is documented', async () => {
  const names = [...VARIABLES.keys()];
  const all = names.map((name) => echo(name)).join();
  const site = await templateSite(all + each('tree', all) + each('breadcrumbs', all), TREE);
  assert.is((await site.get('/')).status, 200);
  assert.not.match(await site.page(), /undefined|NaN|\[object/);
  const docs = fs.readFileSync('docs/templates.md', 'utf8');
  assert.equal(
    names.filter((name) => !docs.includes(`\`${name}\``)),
    [],
  );
});

test.run();
