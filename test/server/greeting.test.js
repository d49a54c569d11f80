import { Duplex } from 'node:stream';
import tls from 'node:tls';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseGreeting } from '../../src/server/greeting.ts';

const clientHello = (servername) =>
  new Promise((resolve) => tls.connect({ servername, socket: new Duplex({ read() {}, write: resolve }) }));

const record = (fragment) => Buffer.concat([Buffer.from([22, 3, 1, fragment.length >> 8, fragment.length]), fragment]);

test('the name is found only once the hello is whole, however it is split into records', async () => {
  const hello = await clientHello('one.test');
  const expected = { kind: 'tls', serverName: 'one.test' };
  for (let at = 6; at < hello.length; at++) {
    assert.is(parseGreeting(hello.subarray(0, at)), undefined);
    assert.equal(parseGreeting(Buffer.concat([hello.subarray(5, at), hello.subarray(at)].map(record))), expected);
  }
  assert.equal(parseGreeting(await clientHello(undefined)), { kind: 'tls', serverName: undefined });
});

test('a damaged hello is still TLS, or incomplete', async () => {
  const hello = await clientHello('one.test');
  const damage = fc.array(fc.tuple(fc.integer({ min: 1, max: hello.length - 1 }), fc.nat(255)));
  const property = fc.property(damage, (changes) => {
    const bytes = Buffer.from(hello);
    for (const [at, value] of changes) bytes[at] = value;
    return (parseGreeting(bytes)?.kind ?? 'tls') === 'tls';
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.run();
