import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { each, echo, render, templateSite } from './support.js';

const hash = (algorithm, text) => createHash(algorithm).update(text).digest('hex');
const deny = (name) => `<Files ${name}>\nRequire all denied\n</Files>\n`;
const OVERRIDES = '<Directory />\nAllowOverride All\n</Directory>\nIndexIgnore .ht* *.tpl\n';

/** A site whose folder `d` names `template` in its `.htaccess`. */
const tenantSite = (template, files = {}, conf = '', name = 'own.tpl') =>
  templateSite('', { 'd/.htaccess': `IndexTemplate ${name}`, 'd/own.tpl': template, ...files }, OVERRIDES + conf);

test('checksums and titles follow the content', async () => {
  const page = '<TITLE lang=en>\nTea &amp;\ncake</TITLE>';
  const body = ['md5', 'sha1', 'sha256', 'htmltitle'].map((name) => echo(name)).join(' ');
  const site = await templateSite(each('entries', body), { 'a.html': page });
  const sums = (text) => ['md5', 'sha1', 'sha256'].map((algorithm) => hash(algorithm, text)).join(' ');
  assert.is(await site.page(), `${sums(page)} Tea &amp; cake`);
  fs.writeFileSync(`${site.root}/www/a.html`, 'new');
  assert.is(await site.page(), `${sums('new')} `);
});

test('nothing comes from a file that the client could not fetch as it is', async () => {
  const names = ['denied', 'moved', 'open', 'parsed', 'rewritten', 'script', 'typed'];
  const conf = `IndexOptions ShowForbidden\n${deny('denied.html')}Redirect /moved.html /open.html
    RewriteEngine On\nRewriteRule ^/rewritten - [F]\nAddOutputFilter DEFLATE .html
    <Files parsed.html>\nSetOutputFilter INCLUDES\n</Files>\n<Files script.html>\nSetHandler cgi-script\n</Files>
    <Files typed.html>\nForceType application/x-httpd-php\n</Files>`;
  const files = Object.fromEntries(names.map((name) => [`${name}.html`, '<title>T']));
  assert.is(
    await render(each('files', `${echo('name')}=${echo('htmltitle')}${echo('md5', 'size="0"')} `), files, conf),
    'denied= moved= open=T... parsed= rewritten= script= typed= ',
  );
});

test("one client's checksum is not shown to another", async () => {
  const conf = `IndexOptions ShowForbidden\n<Files a>\nRequire expr "%{HTTP:X-Key} == 'yes'"\n</Files>`;
  const site = await templateSite(each('files', `${echo('name')}=${echo('md5')}`), { a: 'a' }, conf);
  assert.is(await site.page('/', { headers: { 'X-Key': 'yes' } }), `a=${hash('md5', 'a')}`);
  assert.is(await site.page(), 'a=');
});

test('a denied description stays unread', async () => {
  const files = { 'a/file_id.diz': 'secret', 'descript.ion': 'a secret' };
  assert.is(await render(each('folders', '<%description%>'), files, deny('*.diz') + deny('*.ion')), '&nbsp;');
});

test('trees and totals hold only what the client could list, and do not go round a link', async () => {
  const files = {
    'a/1': '1',
    'a/no': '22',
    'home/index.html': '333',
    'shut/.htaccess': 'Options -Indexes',
    'shut/4': '4',
  };
  const site = await templateSite(
    each('tree', `${echo('relpath')} `) + echo('recursive_size'),
    files,
    OVERRIDES + deny('no'),
  );
  fs.symlinkSync('..', `${site.root}/www/a/up`);
  assert.is(await site.page(), 'a a/1 a/up home shut 1 B');
});

test('an .htaccess finds its template from its own folder, or by URL', async () => {
  assert.is(await (await tenantSite('<%path%>', { 'd/e/f/': '' })).page('/d/e/f/'), '/d/e/f/');
  assert.is(await (await tenantSite('mine', {}, '', '/d/own.tpl')).page('/d/'), 'mine');
});

test("such a template sees nothing of the server's own", async () => {
  const body = ['abspath', 'absurl', 'source', 'owner', 'group', 'attr'].map((name) => echo(name)).join();
  assert.is(await (await tenantSite(each('files', body), { 'd/a': '' })).page('/d/'), ',,,,,');
  const site = await templateSite(each('files', body), { a: '' });
  assert.match(
    await site.page(),
    new RegExp(`^${site.root}/www/a,file://${site.root}/www/a,${site.root}/www,.+,.+,-rw`),
  );
});

for (const name of ['../../httpd.conf', '{root}/httpd.conf', 'secret.txt', 'run.cgi']) {
  test(`it can neither be nor include ${name}`, async () => {
    const files = { 'd/secret.txt': 'DocumentRoot', 'd/run.cgi': 'DocumentRoot' };
    const conf = `${deny('secret.txt')}AddHandler cgi-script .cgi`;
    for (const site of [
      await tenantSite('', files, conf, name),
      await tenantSite(`<%include ${name}%>`, files, conf),
    ]) {
      const { status, text } = await site.get('/d/');
      assert.is(status, 500);
      assert.not.match(text, 'DocumentRoot');
      assert.not.match(text, site.root);
    }
  });
}

test('a compiled template is not used for a client who may not fetch it', async () => {
  const site = await tenantSite('mine', {}, `<Files own.tpl>\nRequire expr "%{HTTP:X-Key} == 'yes'"\n</Files>`);
  assert.is(await site.page('/d/', { headers: { 'X-Key': 'yes' } }), 'mine');
  assert.is((await site.get('/d/')).status, 500);
});

const padded = (body) => each('files', `<!--#repeat var="1000"--><!--#elserepeat-->${body}<!--#endrepeat-->`);

for (const [template, reason] of [
  [padded('x'.repeat(20_000)), 'it writes more than'],
  [padded('<%pages%>'.repeat(6000)), 'it takes more than'],
  ['x'.repeat(200_000), 'the template has more than'],
]) {
  test(`it is stopped when ${reason} its limit`, async () => {
    const site = await tenantSite(template, { 'd/a': '' });
    assert.is((await site.get('/d/')).status, 500);
    assert.match(site.logged.at(-1), reason);
  });
}

test.run();
