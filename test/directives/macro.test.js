import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { errorsOf, loadSite, serveSite } from '../support/library.js';

const macro = (header, ...lines) => `<Macro ${header}>\n${lines.join('\n')}\n</Macro>\n`;
const firstCode = async (conf, files) => (await errorsOf(conf, files))[0]?.code;
const warningsOf = async (conf) => (await loadSite(conf)).configuration.warnings.map(({ code }) => code);

/** Each macro uses the one before it twice. */
const doubling = (use) =>
  macro('M0 $a', 'DirectorySlash On') +
  Array.from({ length: 60 }, (_, n) => macro(`M${n + 1} $a`, ...use(`Use M${n}`))).join('') +
  'Use M60 x\n';

test('an error names the macro and its use, and counts lines without comments', async () => {
  const [{ file, line }] = await errorsOf(`${macro('M', '# remark', 'ServerAdmin a', 'Nonsense')}Use M`);
  assert.is(line, 2);
  assert.match(file, /^macro 'm' \(defined on line 2 of ".*httpd.conf"\) used on line 7 of ".*httpd.conf"$/);
});

test('a macro may not use itself', async () => {
  assert.is(await firstCode(`${macro('M', 'Use N')}${macro('N', 'Use m')}Use M`), 'macro-cycle');
  assert.is(await firstCode(`${macro('M', 'Include uses')}Use M`, { uses: 'Use M' }), 'limit-exceeded');
});

test('a section that a macro opens must be closed', async () => {
  const open = macro('Open', '<Location />');
  assert.is(await firstCode(`${open}Use Open`), 'unclosed-section');
  assert.is(await firstCode(`${open}<VirtualHost *>\nUse Open\n</VirtualHost>`), 'unclosed-section');
  assert.is(await firstCode(`${macro('Close', '</Location>')}Use Close`), 'stray-close');
  assert.is(await firstCode(open + 'Use Open\n'.repeat(200)), 'limit-exceeded');
});

test('values that double cannot fill the memory', async () => {
  assert.is(await firstCode(doubling((use) => [`${use} $a$a`])), 'limit-exceeded');
});

test('uses that double cannot stall a request', async () => {
  const site = await serveSite('<Directory />\nAllowOverride All\n</Directory>', {
    'www/.htaccess': doubling((use) => [`${use} x`, `${use} x`]),
  });
  assert.is((await site.get('/')).status, 500);
  assert.match(site.logged.join('\n'), 'macros expand to more than');
});

test('what an .htaccess does to macros stays in it', async () => {
  const site = await serveSite(
    `${macro('Guard', 'Require all denied')}<Directory />\nAllowOverride All\n</Directory>`,
    {
      'www/a/.htaccess': `${macro('Guard', 'Require all granted')}Use Guard`,
      'www/a/file': '',
      'www/b/.htaccess': 'Use Guard',
      'www/b/file': '',
    },
  );
  assert.is((await site.get('/a/file')).status, 200);
  assert.is((await site.get('/b/file')).status, 403);
});

test('warnings of empty values and unpaired tags can be turned off', async () => {
  assert.equal(await warningsOf(`${macro('M $a')}Use M ""`), ['doubtful-macro']);
  assert.equal(await warningsOf(`MacroIgnoreEmptyArgs\n${macro('M $a')}Use M ""`), []);
  assert.equal(await warningsOf(`${macro('M /IgnoreEmptyArgs $a')}Use M ""`), []);
  assert.equal(await warningsOf(macro('M', '<Location />')), ['doubtful-macro']);
  assert.equal(await warningsOf(`MacroIgnoreBadNesting\n${macro('M', '<Location />')}`), []);
});

test.run();
