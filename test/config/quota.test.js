// The limits that are quick to reach. test/stress/limits.js tries them all.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { errorsOf, serveSite } from '../support/library.js';

const messagesOf = async (conf, files) => (await errorsOf(conf, files)).map(({ message }) => message);

test('a file counts each time that it is included', async () => {
  const messages = await messagesOf('Include a\n'.repeat(3), { a: '\n'.repeat(400_000) });
  assert.equal(messages, ['the configuration comes to more than 1000000 lines']);
});

test('sections count through includes', async () => {
  const around = (text) => `${'<IfDefine !a>\n'.repeat(90)}${text}\n${'</IfDefine>\n'.repeat(90)}`;
  const messages = await messagesOf(around('Include a'), { a: around('Include b'), b: around('') });
  assert.equal(messages, ['sections are nested more than 200 deep']);
});

test('an .htaccess with too many lines fails its folder, and the log names it', async () => {
  const files = { 'www/d/.htaccess': '\n'.repeat(50_001), 'www/d/a': '', 'www/a': '' };
  const { get, logged, root } = await serveSite('<Directory />\nAllowOverride All\n</Directory>', files);
  assert.equal([(await get('/d/a')).status, (await get('/a')).status], [500, 200]);
  assert.equal(logged, [`${root}/www/d/.htaccess: the file comes to more than 50000 lines`]);
});

test.run();
