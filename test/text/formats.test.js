import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { canonicalAddress, parseSubnet } from '../../src/text/address.ts';
import { BoundedCache } from '../../src/text/bounded-cache.ts';
import { fromUnicode, lowerCase, trim } from '../../src/text/bytes.ts';
import { escapeControls, escapeLogField, escapeRelativePath } from '../../src/text/escape.ts';
import { parseHttpDate } from '../../src/text/http-date.ts';
import { compareVersions } from '../../src/text/sort-keys.ts';
import { abbreviateSize } from '../../src/text/size.ts';
import { runToEnd } from '../support/process.js';

test('case and white space are ASCII only, so UTF-8 stays whole', () => {
  assert.is(lowerCase(fromUnicode('ÀB')), fromUnicode('Àb'));
  assert.is(trim(fromUnicode(' là\t')), fromUnicode('là'));
});

test('sizes round as in a listing', () => {
  const sizes = [0, 972, 973, 1075, 1076, 10188, 10189, 996351, 996352, 2 ** 40];
  assert.equal(sizes.map(abbreviateSize), [
    '  0 ',
    '972 ',
    '1.0K',
    '1.0K',
    '1.1K',
    '9.9K',
    ' 10K',
    '973K',
    '1.0M',
    '1.0T',
  ]);
});

test('versions sort by value, and a leading zero makes a fraction', () => {
  const sorted = ['v1.001', 'v1.01', 'v1.2', 'v1.10', 'v2'];
  assert.equal(sorted.toReversed().sort(compareVersions), sorted);
});

test('escaping keeps text from becoming a scheme, a log line or a terminal command', () => {
  assert.is(escapeRelativePath('javascript:a b'), './javascript:a%20b');
  assert.is(escapeLogField('a"\n\xe9'), String.raw`a\"\n\xe9`);
  assert.is(escapeControls(fromUnicode('é\x1b\x9b')), `${fromUnicode('é')}\\x1b\\xc2\\x9b`);
});

test('dates in the three forms of HTTP, and no others', () => {
  const forms = ['Sun, 09 Sep 2001 01:46:40 GMT', 'Sunday, 09-Sep-01 01:46:40 GMT', 'Sun Sep  9 01:46:40 2001'];
  assert.equal(forms.map(parseHttpDate), [1e9, 1e9, 1e9]);
  assert.equal(['1', 'Sun, 31 Feb 2001 01:46:40 GMT'].map(parseHttpDate), [undefined, undefined]);
});

test('subnets', () => {
  const holds = (subnet, address) => parseSubnet(subnet)(canonicalAddress(address));
  assert.ok(holds('192.0.2', '::ffff:192.0.2.9'));
  assert.not(holds('192.0.2', '192.0.20.9'));
  assert.ok(holds('192.0.2.0/25', '192.0.2.127'));
  assert.not(holds('192.0.2.0/255.255.255.128', '192.0.2.128'));
  assert.ok(holds('2001:db8::/32', '2001:DB8:0::1'));
  assert.not(holds('32.1', '2001:db8::1'));
  assert.equal(['256', '1.2/8', '1.2.3.4/33', '1..2'].map(parseSubnet), [undefined, undefined, undefined, undefined]);
});

test('a full cache forgets what was used longest ago', () => {
  const cache = new BoundedCache(10);
  cache.set('a', 1, 4);
  cache.set('b', 2, 4);
  cache.get('a');
  cache.set('c', 3, 4);
  cache.set('huge', 4, 11);
  assert.equal(
    ['a', 'b', 'c', 'huge'].map((key) => cache.get(key)),
    [1, undefined, 3, undefined],
  );
});

test("a listing's dates equal strftime's, on the days when the clocks change too", () => {
  const script = `import { formatDate } from './src/render/dates.ts';
    import { strftime } from './src/text/strftime.ts';
    const times = Array.from({ length: 30000 }, (_, step) => 1.7e12 + step * 1_234_567).concat(-1e11, -1e14, 0, 3e14);
    console.log(times.filter((time) => formatDate(time, false) !== strftime('%Y-%m-%d %H:%M  ', time)).length);`;
  const command = [process.execPath, '--import', 'tsx', '--input-type=module', '-e', script];
  assert.is(runToEnd(command, { env: { TZ: 'America/St_Johns' } }).stdout, '0\n');
});

test.run();
