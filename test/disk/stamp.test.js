import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { isYoungStamp } from '../../src/disk/stamp.ts';

const SECOND = 1_700_000_000_000;

test('a stamp with fractions of a second settles soon, and a coarse one after two seconds', () => {
  const youthAt = (changed) => [-5000, 10, 200, 1900, 2100].map((age) => isYoungStamp({ changed }, changed + age));
  assert.equal(youthAt(SECOND + 123.456), [true, true, false, false, false]);
  assert.equal(youthAt(SECOND), [true, true, true, true, false]);
  assert.equal(youthAt(SECOND + 120), [true, true, true, true, false]);
});

test.run();
