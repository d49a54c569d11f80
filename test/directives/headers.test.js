import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { errorsOf, serveSite } from '../support/library.js';

const FILES = { 'www/a': '' };

test('a line break from the URL never starts a header', async () => {
  const { get } = await serveSite(
    `<Location />\nSetEnvIf Request_URI (.*) URI=$1\n</Location>\nHeader always set Tag %{URI}e
    <Location /raw>\nHeader always set Raw expr=%{REQUEST_URI}\n</Location>`,
  );
  assert.equal((await get('/a%0d%0aEvil:1')).headers.tag, ['/a  Evil:1']);
  const { status, headers } = await get('/raw/%0d%0aEvil:1');
  assert.equal([status, headers.evil], [500, undefined]);
});

test('rules that feed one another fail the request before they fill the memory', async () => {
  for (const conf of [
    `Header set A x\n${'Header edit* A x xx\n'.repeat(40)}`,
    `RequestHeader set A x\n${'RequestHeader append A expr=%{req:A}\n'.repeat(40)}`,
    `SetEnvIf Host (.*) A=$1\n${'SetEnvIf A (.*) B=$1$1\nSetEnvIf B (.*) A=$1$1\n'.repeat(20)}`,
  ]) {
    const { get, logged } = await serveSite(conf, FILES);
    assert.is((await get('/a')).status, 500);
    assert.match(logged[0], 'over 65536 bytes');
  }
});

test('an error in the file of SetEnvFromFile does not show the value', async () => {
  const [{ message }] = await errorsOf('SetEnvFromFile values', { values: 'TOKEN="secret' });
  assert.match(message, /TOKEN in .*values has no closing quote/);
  assert.not.match(message, 'secret');
});

test.run();
