import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PAGE, renderPage } from '../../scripts/directives-page.js';
import { MODULES } from '../../src/directives/index.ts';
import { EFFECTS } from '../../src/directives/unsupported/index.ts';
import { errorsOf, loadSite } from '../support/library.js';
import { HTINDEX, runToEnd } from '../support/process.js';
import { makeFolder } from '../support/site.js';

const warningsOf = async (conf) => (await loadSite(conf)).configuration.warnings.map(({ code }) => code);

test('docs/directives.md is up to date', () => {
  assert.ok(fs.readFileSync(PAGE, 'utf8') === renderPage(), 'run: npx tsx scripts/write-docs.js');
});

test('every refusal belongs to a directive that exists', () => {
  const orphans = Object.keys(EFFECTS).filter((name) => !MODULES.some((module) => name in module.directives));
  assert.equal(orphans, []);
});

test("any process model's tuning is accepted in silence until one model is loaded", async () => {
  const tuning = 'ThreadsPerChild 25\nMinSpareServers 5\nWatchdogInterval 1';
  assert.equal(await warningsOf(tuning), []);
  assert.equal(await warningsOf(`LoadModule dir_module x\n${tuning}`), []);
  assert.is((await errorsOf(`LoadModule mpm_event_module x\n${tuning}`))[0].line, 4);
});

test('a line that switches a missing feature off is obeyed, and so needs no warning', async () => {
  const modules = 'LoadModule proxy_module x\nLoadModule dav_module x';
  assert.equal(await warningsOf(`${modules}\nProxyRequests Off\n<Location />\nDav Off\n</Location>`), []);
  assert.equal(await warningsOf(`${modules}\nProxyRequests On`), ['unsupported']);
});

test("the runtime folder that Debian's apache2ctl would make need not exist", async () => {
  const env = { APACHE_RUN_DIR: '/no/such/folder' };
  assert.equal(await errorsOf('DefaultRuntimeDir ${APACHE_RUN_DIR}', {}, { env }), []);
});

test('the summary has a line for each kind of loss, with its place', () => {
  const root = makeFolder({
    'httpd.conf': [
      'LoadModule php_module x',
      'LoadModule proxy_module x',
      'php_value a 1',
      'php_value b 2',
      'ProxyPass /app http://user:secret@backend/',
      '<Files *.php>\nSetHandler application/x-httpd-php\n</Files>',
    ].join('\n'),
  });
  const { status, stderr } = runToEnd([...HTINDEX, 'configtest', '-f', `${root}/httpd.conf`]);
  assert.is(status, 0);
  assert.equal(stderr.replaceAll(`${root}/`, '').split('\n'), [
    'warning: these lines cannot work, and what depends on them is refused:',
    '  httpd.conf:5: ProxyPass /app is not supported, so its URLs get 501',
    '  httpd.conf:7: SetHandler application/x-httpd-php is not supported, so what needs it is refused',
    'warning: these lines ask for more than htindex can do:',
    '  httpd.conf:3: php_value is not supported (and 1 more like it)',
    'Syntax OK',
    '',
  ]);
});

test.run();
