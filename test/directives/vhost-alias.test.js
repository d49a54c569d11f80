import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { serveSite } from '../support/library.js';

async function statusOf(template, Host) {
  const site = await serveSite(`VirtualDocumentRoot {root}/hosts/${template}`, { secret: '', 'hosts/secret': '' });
  return (await site.get('/secret', { headers: { Host } })).status;
}

test("a host's name cannot lead above its own folder", async () => {
  assert.is(await statusOf('%1', 'a.test'), 404);
  assert.is(await statusOf('%1', '.a.test'), 403);
  assert.is(await statusOf('%0.2%0.4', 'a.b.test'), 403);
});

test.run();
