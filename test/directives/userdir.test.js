import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadSite } from '../support/library.js';

test("a pattern that would start from the process's folder is refused", async () => {
  const { configuration } = await loadSite('UserDir home/*');
  assert.is((await configuration.resolve('/~bob/')).status, 403);
});

test.run();
