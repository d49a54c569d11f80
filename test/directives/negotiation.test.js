import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { serveSite } from '../support/library.js';

const NEGOTIATING = 'Options MultiViews Indexes\nMultiviewsMatch Handlers\nAddHandler type-map .var\n';
const entry = (uri) => `URI: ${uri}\nContent-Type: text/plain\n\n`;

test('a variant whose handler is missing is never sent as a file', async () => {
  const site = await serveSite(
    `${NEGOTIATING}AddHandler application/x-httpd-php .php\nDirectoryIndex index\nHeaderName /page`,
    { 'www/page.txt.php': 'source', 'www/map.var': entry('page.txt.php'), 'www/a/index.php': 'source', 'www/b/': '' },
  );
  for (const path of ['/page', '/page.txt', '/map', '/map.var', '/a/'])
    assert.is((await site.get(path)).status, 501, path);
  assert.not.match((await site.get('/b/')).text, 'source');
});

test('a map cannot reach round a <Location>, or out of the document root', async () => {
  const site = await serveSite(`${NEGOTIATING}<Location /closed>\nRequire all denied\n</Location>`, {
    'www/closed/a.txt': 'secret',
    'outside.txt': 'secret',
    'www/closed-map.var': entry('closed/a.txt'),
    'www/above.var': entry('../outside.txt'),
    'www/absolute.var': entry('{root}/outside.txt'),
  });
  for (const [name, status] of Object.entries({ 'closed-map': 403, above: 400, absolute: 404 })) {
    for (const path of [`/${name}`, `/${name}.var`]) assert.is((await site.get(path)).status, status, path);
  }
  const { headers } = await site.get('/above.var', { headers: { Accept: 'image/png' } });
  assert.equal(headers.alternates, ['{"../outside.txt" 1 {type text/plain}}']);
});

test('a map that names itself, or too many variants, is an error', async () => {
  const site = await serveSite(NEGOTIATING, {
    'www/loop.var': entry('./loop.var'),
    'www/indirect.var': entry('indirect'),
    'www/many.var': entry('a').repeat(1001),
  });
  for (const path of ['/loop.var', '/many.var']) assert.is((await site.get(path)).status, 500, path);
  assert.is((await site.get('/indirect')).status, 404);
  assert.match(site.logged.join('\n'), 'more than 1000 variants');
});

test("a body may be longer than Apache's buffer", async () => {
  const body = 'a line\n'.repeat(5000);
  const site = await serveSite(NEGOTIATING, { 'www/a.var': `Content-Type: text/plain\nBody: END\n${body}END\n` });
  assert.is((await site.get('/a.var')).text, body);
});

test('the page of a 406 links to the variants, and keeps their names as text', async () => {
  const site = await serveSite(NEGOTIATING, { 'www/a:<b>.txt': '' });
  const { text } = await site.get('/a:%3cb%3e', { headers: { Accept: 'image/png' } });
  assert.match(text, '<li><a href="./a:%3cb%3e.txt">a:&lt;b&gt;.txt</a> (text/plain)</li>');
});

test.run();
