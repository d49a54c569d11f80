import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { conditionExpression } from '../../src/directives/expression/index.ts';
import { errorsOf, serveSite } from '../support/library.js';

const OVERRIDABLE = '<Directory {root}/www>\nAllowOverride All\n</Directory>';

test('an error names the unknown word', async () => {
  const errors = await errorsOf(`<If "%{NOPE} == 1">\n</If>\n<If "1 -like 2">\n</If>\nHeader set A expr=%{nope:1}`);
  assert.equal(
    errors.map(({ message }) => /"(.*)" is not a known/.exec(message)?.[1]),
    ['NOPE', '-like', 'nope'],
  );
});

test('an .htaccess cannot read a file, and the log says why', async () => {
  const { get, logged } = await serveSite(OVERRIDABLE, {
    secret: 'hidden',
    'www/.htaccess': 'Header always set A expr=%{FILE:{root}/secret}',
  });
  const { status, headers } = await get('/');
  assert.equal([status, headers.a], [500, undefined]);
  assert.match(logged[0], '"FILE" reads files');
});

test('a page can neither read nor test files', () => {
  const page = { scope: {}, isRestricted: true };
  assert.throws(() => conditionExpression("-e '/a'", page), /"-e" is not allowed/);
  assert.throws(() => conditionExpression("file('/a') == 1", page), /"file" reads files/);
});

test('a value that keeps doubling fails its expression', async () => {
  const { get, logged } = await serveSite(OVERRIDABLE, {
    'www/a': '',
    'www/.htaccess': `Require expr 'a' =~ /(.*)/${" && '$1$1' =~ /(.*)/".repeat(40)}`,
  });
  assert.is((await get('/a')).status, 500);
  assert.match(logged[0], 'a value is longer than');
});

test('lookups that multiply in sub-requests fail the request, and no later one', async () => {
  const { get, logged } = await serveSite(OVERRIDABLE, {
    'www/loop/.htaccess': `<If "-F 'a'">\n</If>\n`.repeat(10),
    'www/once/.htaccess': `<Files b>\nRequire expr -F 'a'\n</Files>`,
    'www/once/a': '',
    'www/once/b': '',
  });
  assert.is((await get('/loop/a')).status, 500);
  assert.match(logged.at(-1), '-U or -F leads to over');
  assert.is((await get('/once/b')).status, 200);
});

test('SCRIPT_USER and SCRIPT_GROUP name the owners of the file', async () => {
  const { get } = await serveSite('Alias /a /etc/passwd\nHeader set Owners expr=%{SCRIPT_USER}:%{SCRIPT_GROUP}');
  assert.match((await get('/a', { method: 'HEAD' })).headers.owners[0], /^root:(root|wheel)$/);
});

test.run();
