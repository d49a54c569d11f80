import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { brotliDecompressSync, constants, createGzip, gunzipSync, gzipSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { transform } from '../../src/directives/filter/coding/transform.ts';
import { bufferIfSmall, collect, streamBody } from '../../src/request/body.ts';
import { Exchange } from '../../src/request/exchange.ts';
import { serveSite } from '../support/library.js';

/** The same bytes on every run, which do not compress. */
const noise = (outputLength) => createHash('shake256', { outputLength }).digest();
const accepting = (coding, more) => ({ headers: { 'Accept-Encoding': coding, ...more } });
const INFLATING = 'AddEncoding gzip .gz\nSetOutputFilter INFLATE';

async function* from(...texts) {
  for (const text of texts) yield Buffer.from(await text);
}

test('a large file is streamed, whole, in either coding', async () => {
  const content = noise(700_000);
  const site = await serveSite('SetOutputFilter BROTLI_COMPRESS;DEFLATE', { 'www/large': content });
  for (const [coding, unpack] of Object.entries({ gzip: gunzipSync, br: brotliDecompressSync })) {
    const { status, headers, body } = await site.get('/large', accepting(coding, { Range: 'bytes=0-1' }));
    assert.is(status, 200);
    assert.equal(headers['transfer-encoding'], ['chunked']);
    assert.ok(unpack(body).equals(content));
  }
});

test('a small result has a length, and ranges count its compressed bytes', async () => {
  const site = await serveSite('SetOutputFilter DEFLATE', { 'www/a': 'text '.repeat(60_000) });
  const whole = await site.get('/a', accepting('gzip'));
  const part = await site.get('/a', accepting('gzip', { Range: 'bytes=10-' }));
  assert.equal(whole.headers['content-length'], [String(whole.body.length)]);
  assert.is(part.status, 206);
  assert.ok(part.body.equals(whole.body.subarray(10)));
});

test('notes give the sizes, without the header and trailer of gzip', async () => {
  const notes = 'DeflateFilterNote Input in\nDeflateFilterNote Output out\nDeflateFilterNote ratio\n';
  const site = await serveSite(
    `${notes}SetOutputFilter DEFLATE\nHeader set Notes "expr=%{note:in} %{note:out} %{note:ratio}"`,
    { 'www/a': 'text '.repeat(40) },
  );
  const { headers, body } = await site.get('/a', accepting('gzip'));
  const output = body.length - 18;
  assert.equal(headers.notes, [`200 ${output} ${Math.floor(output / 2)}`]);
});

test('INFLATE unpacks a large file, and stops at one that grows too fast', async () => {
  const content = noise(300_000);
  const files = { 'www/a.gz': gzipSync(content), 'www/zeros.gz': gzipSync(Buffer.alloc(20_000_000)) };
  const site = await serveSite(INFLATING, files);
  assert.ok((await site.get('/a.gz')).body.equals(content));
  const outcome = await site.get('/zeros.gz').catch(() => 'broken off');
  assert.is(outcome, 'broken off');
  assert.is((await site.get('/a.gz', { method: 'HEAD' })).status, 200);
});

test('INFLATE fails on a file that is cut short', async () => {
  const site = await serveSite(INFLATING, { 'www/a.gz': gzipSync(noise(100)).subarray(0, 50) });
  assert.is((await site.get('/a.gz')).status, 500);
});

test('what a stalled source gave is sent on, and the end of the exchange stops the stream', async () => {
  const exchange = new Exchange({}, {});
  const stream = createGzip();
  const chunks = transform(exchange, streamBody(from('early', new Promise(() => {}))), stream)[Symbol.asyncIterator]();
  let packed = Buffer.alloc(0);
  const unpacked = () => gunzipSync(packed, { finishFlush: constants.Z_SYNC_FLUSH }).toString();
  while (unpacked() === '') packed = Buffer.concat([packed, (await chunks.next()).value]);
  assert.is(unpacked(), 'early');
  exchange.end();
  await nextTurn();
  assert.ok(stream.destroyed);
});

test('looking ahead in a stream loses none of it', async () => {
  const small = await bufferIfSmall(streamBody(from('ab', 'cd')), 4);
  const large = await bufferIfSmall(streamBody(from('ab', 'cd', 'ef', 'gh')), 4);
  assert.equal([small.length, large.length], [4, undefined]);
  assert.is(String(await collect(large, 100)), 'abcdefgh');
});

test('removing the last filter of a chain, on which Apache crashes, removes it', async () => {
  const site = await serveSite('FilterProvider zip DEFLATE true\nFilterChain other zip -zip', { 'www/a': noise(100) });
  assert.is((await site.get('/a', accepting('gzip'))).headers['content-encoding'], undefined);
  assert.match(site.logged.join('\n'), 'FilterChain names other, which is not declared');
});

test('a provider that would edit the content, and is missing, withholds it', async () => {
  const site = await serveSite(
    ['mime', 'filter', 'substitute', 'authz_core']
      .map((name) => `LoadModule ${name}_module mod_${name}.so\n`)
      .join('') + 'AddOutputFilterByType SUBSTITUTE text/html',
    { 'www/a.html': 'unedited', 'www/a.txt': 'text' },
  );
  assert.is((await site.get('/a.html')).status, 501);
  assert.is((await site.get('/a.txt')).text, 'text');
});

test.run();
