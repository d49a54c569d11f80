// What differs from Apache on purpose, and what recorded cases cannot express.
import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadConfig } from '../../dist/index.js';
import { makeFolder } from '../support/site.js';

async function siteWith(lines, { files = {}, modules = [] } = {}) {
  const loads = ['rewrite', ...modules].map((name) => `LoadModule ${name}_module mod_${name}.so`);
  const text = ['RewriteEngine On', ...lines, 'ServerName files.test', 'DocumentRoot www'];
  const root = makeFolder({ 'httpd.conf': [...loads, ...text].join('\n'), 'www/a.txt': '', ...files });
  const log = [];
  const config = await loadConfig(`${root}/httpd.conf`, { log: ({ message }) => log.push(message) });
  const unsupported = config.warnings.filter(({ code }) => code === 'refused').map(({ line }) => line);
  return { root, log, unsupported, resolve: config.resolve };
}

test('a [P] rule is warned about, and refuses only what it matches', async () => {
  const site = await siteWith(['RewriteRule ^/app http://backend.test/ [P]'], { modules: ['proxy'] });
  assert.ok(site.unsupported.includes(4));
  assert.is((await site.resolve('/app')).status, 501);
  assert.match(site.log[0], `${site.root}/httpd.conf:4`);
  assert.is((await site.resolve('/a.txt')).status, 200);
});

for (const source of ['dbm:banned', 'dbm=sdbm:banned', 'dbd:select', 'fastdbd:select', 'prg:/bin/cat']) {
  test(`a request that needs the map ${source} is refused`, async () => {
    const site = await siteWith([
      `RewriteMap m ${source}`,
      'RewriteCond ${m:$1|no} =yes',
      'RewriteRule ^/m/(.*) - [F]',
    ]);
    assert.equal(site.unsupported, [3]);
    assert.is((await site.resolve('/m/x')).status, 501);
    assert.match(site.log[0], 'httpd.conf:3');
    assert.is((await site.resolve('/a.txt')).status, 200);
  });
}

for (const type of ['txt', 'rnd']) {
  test(`a ${type} map follows its file`, async () => {
    const lines = [`RewriteMap m ${type}:map`, 'RewriteRule ^ http://other.test/${m:key|default}'];
    const site = await siteWith(lines, { files: { map: 'key old' } });
    const target = async () => new URL((await site.resolve('/')).location).pathname;
    assert.is(await target(), '/old');
    fs.writeFileSync(`${site.root}/map`, 'key new');
    assert.is(await target(), '/new');
    fs.unlinkSync(`${site.root}/map`);
    assert.is(await target(), '/default');
  });
}

test('a rnd map gives each of its choices', async () => {
  const lines = ['RewriteMap m rnd:map', 'RewriteRule ^ http://${m:key}/'];
  const site = await siteWith(lines, { files: { map: 'key a.test|b.test' } });
  const answers = await Promise.all(Array.from({ length: 64 }, () => site.resolve('/')));
  assert.equal([...new Set(answers.map(({ location }) => location))].sort(), ['http://a.test/', 'http://b.test/']);
});

test('a capture does not lead out of the document root', async () => {
  const site = await siteWith(['RewriteRule ^/slash(.*) /$1', 'RewriteRule ^/query %{QUERY_STRING}']);
  const { root } = site;
  assert.is((await site.resolve(`/slash..${root}/httpd.conf`)).status, 403);
  assert.is((await site.resolve('/slash')).status, 403);
  for (const url of [`/slash.${root}/httpd.conf`, `/query?${root}/www/../httpd.conf`]) {
    assert.ok((await site.resolve(url)).path.startsWith(`${root}/www/`), url);
  }
});

test('a rule that feeds on its own output is stopped', async () => {
  const site = await siteWith([
    'RewriteRule ^/variable - [E=V:x%{ENV:V}%{ENV:V},N]',
    'RewriteRule ^/query /query?x%{QUERY_STRING} [QSA,N]',
  ]);
  assert.is((await site.resolve('/variable')).status, 500);
  assert.is((await site.resolve('/query')).status, 500);
  assert.match(site.log[1], 'httpd.conf:4');
});

test.run();
