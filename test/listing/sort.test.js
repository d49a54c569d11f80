import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { IndexFlag } from '../../src/listing/model.ts';
import { sortEntries } from '../../src/listing/sort.ts';
import { compareBytes } from '../../src/text/bytes.ts';
import { compareVersions } from '../../src/text/sort-keys.ts';
import { SEEDED } from '../support/property.js';

const { FancyIndexing, FoldersFirst, VersionSort } = IndexFlag;

const PARTS = ['0', '00', '1', '9', '12345678', ' ', '.', ':', 'a', 'B', '\xe9'];
const text = fc.array(fc.constantFrom(...PARTS), { maxLength: 7 }).map((parts) => parts.join(''));

const signed = (token = '\0') => (token.charCodeAt(0) << 24) >> 24;

function compareTokens(a, b) {
  if (!/^\d/.test(a) || !/^\d/.test(b)) return signed(a) - signed(b);
  return a[0] === '0' || b[0] === '0' ? compareBytes(a, b) : Number(BigInt(a) - BigInt(b));
}

/** The order of `VersionSort`, said slowly. */
function plainlyByVersion(a, b) {
  const [left, right] = [a, b].map((name) => name.match(/\d+|[^ ]/g) ?? []);
  const differences = Array.from({ length: left.length + 1 }, (_, at) => compareTokens(left[at], right[at]));
  return differences.find(Boolean) ?? 0;
}

const namesOf = (entries) => entries.map(({ name }) => name).join('|');

test('version keys are in the order of their tokens', () => {
  const agrees = (start, a, b) =>
    Math.sign(compareVersions(start + a, start + b)) === Math.sign(plainlyByVersion(start + a, start + b));
  fc.assert(fc.property(text, text, text, agrees), { ...SEEDED, numRuns: 3000 });
});

test('thousands of entries come out as comparing them would leave them', async () => {
  const blanks = Array.from({ length: 40 }, (_, count) => `tied${' '.repeat((count * 7) % 40)}`);
  const names = [...new Set([...fc.sample(text, { ...SEEDED, numRuns: 4000 }), ...blanks, 'long'.repeat(30)])];
  const entries = names.map((name, at) =>
    at % 9 === 0 ? { name, kind: 'directory' } : { name, kind: 'file', size: 2 ** (at % 53) - 1 },
  );
  entries.forEach((entry, at) => (entry.description = ['v 2', 'v10', undefined, 'v2'][at % 4]));
  const byBytes = (a, b) => compareBytes(a.name, b.name);
  const byVersion = (a, b) => compareVersions(a.name, b.name) || byBytes(a, b);
  const cases = [
    [{ flags: 0 }, byBytes],
    [{ flags: VersionSort }, byVersion],
    [{ flags: FancyIndexing, column: 'S' }, (a, b) => (a.size ?? -1) - (b.size ?? -1) || byBytes(a, b)],
    [
      { flags: FancyIndexing | FoldersFirst, descending: true },
      (a, b) => compareBytes(a.kind, b.kind) || byBytes(b, a),
    ],
    [
      { flags: FancyIndexing | VersionSort, column: 'D' },
      (a, b) => compareVersions(a.description ?? '', b.description ?? '') || byVersion(a, b),
    ],
  ];
  for (const [view, compare] of cases) {
    const sorted = await sortEntries(entries, { column: 'N', descending: false, ...view });
    assert.is(namesOf(sorted), namesOf(entries.toSorted(compare)));
  }
});

test.run();
