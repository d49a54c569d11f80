import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { localDisk } from '../../src/disk/local-disk.ts';
import { serveOnDisk } from '../support/disk.js';

const COUNT = 40_000;
const places = Array.from({ length: COUNT }, (_, place) => place);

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
