import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { localDisk } from '../../src/disk/local-disk.ts';
import { sortInSlices } from '../../src/listing/sliced-sort.ts';
import { serveOnDisk } from '../support/disk.js';
import { SEEDED } from '../support/property.js';

const COUNT = 40_000;
const places = Array.from({ length: COUNT }, (_, place) => place);

test('sorting in slices gives what one sort gives, however the halves overlap', async () => {
  const random = fc.sample(fc.nat(5000), { ...SEEDED, numRuns: COUNT });
  for (const keyOf of [(at) => random[at], (at) => at, (at) => -at, (at) => at + random[at]]) {
    const compare = (a, b) => keyOf(a) - keyOf(b) || a - b;
    assert.is((await sortInSlices(0, COUNT, compare)).join(), places.toSorted(compare).join());
  }
});

test('a listing too large to keep is sent as it is made, whole and in order, to each who asks', async () => {
  const names = places.map((place) => `v${place}`);
  const conf = 'Options Indexes FollowSymLinks\nIndexOptions VersionSort';
  const { get } = await serveOnDisk(conf, { model: '' }, (call, path, root) => {
    if (call === 'list') return names.toSorted();
    return /\/v\d+$/.test(path) ? localDisk.stat(`${root}/model`) : undefined;
  });
  for (const { headers, text } of await Promise.all([get('/'), get('/')])) {
    assert.equal(headers['transfer-encoding'], ['chunked']);
    assert.is(text.match(/(?<=href=")v\d+/g).join(), names.join());
    assert.ok(text.endsWith('</ul>\n</body></html>\n'));
  }
});

test.run();
