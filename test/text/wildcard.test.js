import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compileGlob, compileWildcard, isGlob } from '../../src/text/wildcard.ts';
import { SEEDED, stringOf } from '../support/property.js';

const names = stringOf(['a', 'b', '/', '.'], 7);

test('a wildcard matches what the same regular expression matches', () => {
  const property = fc.property(stringOf(['a', 'b', '/', '*', '?'], 6), names, (pattern, name) => {
    const expected = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`).test(name);
    assert.is(compileWildcard(pattern)(name), expected);
  });
  fc.assert(property, { ...SEEDED, numRuns: 3000 });
});

test('a glob over a path matches what the same regular expression matches', () => {
  const asRegex = { a: 'a', '/': '/', '*': '[^/]*', '?': '[^/]', '[a-b]': '[ab]', '[!a]': '[^a/]', '\\.': '\\.' };
  const property = fc.property(
    fc.array(fc.constantFrom(...Object.keys(asRegex)), { maxLength: 5 }),
    names,
    (parts, name) => {
      const expected = new RegExp(`^${parts.map((part) => asRegex[part]).join('')}$`).test(name);
      assert.is(compileGlob(parts.join(''), { pathname: true })(name), expected);
    },
  );
  fc.assert(property, { ...SEEDED, numRuns: 3000 });
});

test('brackets and dots', () => {
  assert.ok(compileGlob('[]x]')(']'));
  assert.ok(compileGlob('[a-]')('-'));
  assert.ok(compileGlob('a[b')('a[b'));
  assert.not(compileGlob('a(1)')('a1'));
  assert.not(compileGlob('*', { period: true })('.hidden'));
  assert.ok(compileGlob('[A-C]x', { ignoreCase: true })('bX'));
  assert.equal(['a*', 'a[b]', 'a[b', 'a\\*'].map(isGlob), [true, true, false, false]);
});

test('many stars do not multiply the work', () => {
  assert.not(compileGlob(`${'*a'.repeat(100)}*b`)('a'.repeat(250)));
});

test.run();
