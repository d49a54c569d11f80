import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as api from '../src/index.ts';
import { loadSite, serveSite } from './support/library.js';

test('the exports are these and no more', () => {
  assert.equal(Object.keys(api), ['ConfigError', 'loadConfig', 'parse']);
});

test('parse gives the tree and its faults', () => {
  const { nodes, faults } = api.parse('<Files "日本語">\nRequire all denied\n');
  assert.is(nodes[0].args[0].value, '日本語');
  assert.is(nodes[0].children[0].name, 'Require');
  assert.equal(
    faults.map(({ code }) => code),
    ['unclosed-section'],
  );
});

test('loadConfig rejects with the place and the cause', async () => {
  const error = await loadSite('IndexOptions Schön').catch((thrown) => thrown);
  assert.instance(error, api.ConfigError);
  assert.match(error.message, /httpd\.conf:2: IndexOptions: "Schön" is not/);
  assert.is(error.diagnostics[0].code, 'invalid-argument');
});

test('resolve says where a URL leads, and through which sections', async () => {
  const conf = '<Directory {root}/www>\nAllowOverride All\n</Directory>';
  const { root, configuration } = await loadSite(conf, {
    'www/é.txt': '',
    'www/sub/.htaccess': 'Require ip 192.0.2.1',
  });
  assert.equal(await configuration.resolve('/é.txt'), {
    status: 200,
    path: `${root}/www/é.txt`,
    kind: 'file',
    contentType: 'text/plain',
    location: undefined,
    sections: [{ file: `${root}/httpd.conf`, line: 2 }],
  });
  assert.is((await configuration.resolve('/sub/')).status, 403);
  const { status, location, sections } = await configuration.resolve('https://files.test/sub', { client: '192.0.2.1' });
  assert.equal([status, location, sections.at(-1).file], [301, 'https://files.test/sub/', `${root}/www/sub/.htaccess`]);
});

test('the handler serves through node:http', async () => {
  const { get } = await serveSite('Options Indexes', { 'www/a.txt': 'hello' });
  assert.match((await get('/')).text, '<a href="a.txt">');
  assert.is((await get('/a.txt')).text, 'hello');
});

test.run();
