import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rewriteHtml } from '../../src/export/links/rewrite.ts';

const map = async (link, use) => (link === 'dead' ? undefined : `${use}:${link}`);

async function rewrite(...pieces) {
  let page = '';
  for await (const piece of rewriteHtml(pieces, map)) page += piece;
  return page;
}

const CASES = [
  [`<A title="a > b" HREF='x&amp;y'>href="text"</A>`, `<A title="a > b" HREF="follow:x&amp;y">href="text"</A>`],
  [`<a title=it's href=dead class=x>`, `<a title=it's class=x>`],
  [
    '<img alt="src=no" src = a srcset="b 1x, dead 2x, c">',
    '<img alt="src=no" src="show:a" srcset="show:b 1x, show:c">',
  ],
  ['<!-- <a href="a"> --> 1 < 2', '<!-- <a href="a"> --> 1 < 2'],
  [`<script src="a">'<a href="b">'</script>`, `<script src="include:a">'<a href="b">'</script>`],
  ['<style>/* url(a) */ p { x: url("b") }</style>', `<style>/* url(a) */ p { x: url('include:b') }</style>`],
  ['<p style="x: url(a)"><base href="/">', `<p style="x: url('include:a')"><base>`],
];

test('links are found in markup, and nowhere else', async () => {
  for (const [page, expected] of CASES) assert.is(await rewrite(page), expected);
});

test('a page may be cut anywhere', async () => {
  const [page, expected] = [0, 1].map((side) => CASES.map((pair) => pair[side]).join(''));
  for (let at = 0; at <= page.length; at++) assert.is(await rewrite(page.slice(0, at), page.slice(at)), expected);
  assert.is(await rewrite(...page), expected);
});

test.run();
