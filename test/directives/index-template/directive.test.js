import fs from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compileTemplate } from '../../../src/directives/index-template/compile.ts';
import { TemplateError } from '../../../src/directives/index-template/problem.ts';
import { errorsOf } from '../../support/library.js';
import { withSite } from '../../support/serve-site.js';
import { each, echo, templateSite } from './support.js';

for (const [fault, message] of [
  [echo('colour'), '"colour" is not a known variable'],
  [echo('constructor'), '"constructor" is not a known variable'],
  ['<!--#echo-->', 'needs var="..."'],
  ['<!--#echo var=name -->', 'must go on with key="value"'],
  ['<!--#exec cmd="ls"-->', '<!--#exec--> is not a known tag'],
  ['<!--#if var="isdir"-->', 'has no <!--#endif-->'],
  ['<!--#endfor-->', 'follows no <!--#for-->'],
  ['<!--#if var="isdir"--><!--#endfor-->', 'stands where <!--#endif--> is due'],
  ['<!--#if var="name" re="("--><!--#endif-->', 'the regular expression "(" cannot be used'],
  [each('files', each('files', '')), 'loops cannot be nested'],
  [each('songs', ''), '"songs" is not one of entries'],
  [each('tree', '<%repeat=2%><%endrepeat%>'), 'belongs in VALUES'],
  [each('files', '<%repeat=99999%><%endrepeat%>'), 'is not a number from 1 to 1000'],
  [echo('name', 'enc="rot13"'), '"rot13" is not one of html'],
  [echo('name', 'printf="%s"'), 'is not a format for an integer'],
  [echo('name', 'strftime="%c"'), 'strftime needs a time'],
  ['<%nmae%>', '<%nmae%> is not a known tag'],
  ['<%name', 'has no closing %>'],
  ['<%picture big%>', 'is not a size'],
  ['<%include gone.html%>', 'gone.html cannot be read'],
  ['<%include list.tpl%>', 'or one includes itself'],
]) {
  test(`${fault} is an error at its line`, async () => {
    const [error] = await errorsOf('IndexTemplate list.tpl', { 'list.tpl': `one\r\ntwo\n  ${fault}\nfour` });
    assert.match(error.message, message);
    assert.match(error.file, /list\.tpl$/);
    assert.is(error.line, 3);
  });
}

test('a missing file or an unknown name is blamed on the directive', async () => {
  const errors = await errorsOf('IndexTemplate gone.tpl\nIndexTemplate fancy');
  assert.equal(
    errors.map(({ line }) => line),
    [2, 3],
  );
  assert.match(errors[0].message, 'no such file');
  assert.match(errors[1].message, 'for a file, write ./fancy');
});

test('any mixture of tags compiles, or has an error with a place', () => {
  const pieces = [
    '<%',
    '%>',
    '<!--#',
    '-->',
    ' var="',
    '"',
    'if',
    'else',
    'endif',
    'for',
    'endfor',
    'files',
    'echo',
    'name',
    '\n',
  ];
  const texts = fc.array(fc.constantFrom(...pieces, '<%VALUES%>', '<%repeat=2%>', '<%endrepeat%>'), { maxLength: 20 });
  const isHandled = (parts) => {
    try {
      return typeof compileTemplate('/t', () => parts.join(''), Infinity).run === 'function';
    } catch (error) {
      return error instanceof TemplateError && error.place.node.start.line >= 1;
    }
  };
  fc.assert(fc.property(texts, isHandled), { seed: 1, numRuns: 1000 });
});

test('an edit shows in the next request, and so do a mistake and its repair', async () => {
  const site = await templateSite('<%include www/part%>', { part: 'one' });
  const edit = (text) => fs.writeFileSync(`${site.root}/www/part`, text);
  assert.is(await site.page(), 'one');
  edit('\n<%oops%>');
  assert.is((await site.get('/')).status, 500);
  assert.match(site.logged.at(-1), 'www/part:2: <%oops%> is not a known tag');
  fs.rmSync(`${site.root}/www/part`);
  assert.is((await site.get('/')).status, 500);
  edit('two');
  assert.is(await site.page(), 'two');
});

test('only what would be a listing uses the template, until None', async () => {
  const files = { 'home/index.html': 'home', 'shut/': '', 'stock/': '' };
  const conf = '<Location /shut>\nOptions -Indexes\n</Location>\n<Location /stock>\nIndexTemplate none\n</Location>';
  const site = await templateSite('mine', files, conf);
  assert.equal((await site.get('/')).headers['content-type'], ['text/html;charset=UTF-8']);
  assert.is(await site.page('/home/'), 'home');
  assert.is((await site.get('/shut/')).status, 403);
  assert.match(await site.page('/stock/'), '<h1>Index of /stock</h1>');
});

test('a server that has given up root keeps a template that only root may read', async () => {
  await withSite('IndexTemplate list.tpl', { 'list.tpl': 'mine' }, async ({ root, get }) => {
    fs.chmodSync(`${root}/list.tpl`, 0);
    assert.is((await get('/')).text, 'mine');
  });
});

test.run();
