import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadSite } from '../support/library.js';

test("a user's name cannot choose the host of a redirect", async () => {
  const { configuration } = await loadSite('UserDir http://*.example.test/');
  const { location } = await configuration.resolve('/~other.test%3f/');
  assert.is(location, 'http://other.test%3f.example.test//');
});

test("a pattern that would start from the process's folder is refused", async () => {
  const { configuration } = await loadSite('UserDir home/*');
  assert.is((await configuration.resolve('/~bob/')).status, 403);
});

test.run();
