import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadSite, serveSite } from '../support/library.js';

test('a name in the header is not taken for an address', async () => {
  const conf =
    'RemoteIPHeader X-For\nRemoteIPInternalProxy 127.0.0.1 10.0.0.1\n<Location />\nRequire ip 10\n</Location>';
  const site = await serveSite(conf, { 'www/file': '' });
  const statusFor = async (value) => (await site.get('/file', { headers: { 'X-For': value } })).status;
  assert.is(await statusFor('10.0.0.2, 127.0.0.1'), 200);
  assert.is(await statusFor('10.0.0.2, localhost'), 403);
  assert.is(await statusFor('10.0.0.09'), 403);
});

test('the PROXY protocol is named as unsupported', async () => {
  const { configuration } = await loadSite('RemoteIPProxyProtocol On');
  assert.match(configuration.warnings[0].message, 'RemoteIPProxyProtocol is not supported');
});

test.run();
