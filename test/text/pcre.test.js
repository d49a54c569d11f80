// The expected values are those of PCRE2 10.42 with Apache's default options.
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compileRegex } from '../../src/text/pcre/compile.ts';
import { interpret } from '../../src/text/pcre/interpret.ts';
import { parsePattern } from '../../src/text/pcre/parse.ts';
import { RegexSyntaxError, RegexTimeout } from '../../src/text/pcre/regex.ts';
import { SEEDED, stringOf } from '../support/property.js';

const raw = String.raw;

/** A pattern, a subject, and the match with its groups; nothing more where there is no match. */
const MATCHES = [
  ['a.b', 'a\nb', 'a\nb'],
  ['(?-s)a.b', 'a\nb'],
  ['a$', 'a\n'],
  [raw`\Aa\Z`, 'a\n', 'a'],
  [raw`a\z`, 'a\n'],
  ['(?m)^b$', 'a\nb\nc', 'b'],
  ['(?m)^b$', 'a\rb\rc'],
  ['(?m)\n^', 'a\n'],
  ['a(?i)b|c', 'C', 'C'],
  ['(a(?i)b)c', 'aBC'],
  ['(?i:a)(?i)b(?^)c', 'ABc', 'ABc'],
  ['(?i)\xe9', '\xc9'],
  ['(?i)[^a]', 'A'],
  ['(?i)[[:^upper:]]', 'a'],
  ['(?x) a + \\  # remark\n [ ]', 'aa  ', 'aa  '],
  ['(?xx)[a b]+', 'a b', 'a'],
  ['(?U)(a+)(a+?)', 'aaa', 'aaa', 'a', 'aa'],
  ['(?n)(a)(?<b>b)', 'ab', 'ab', 'b'],
  ['a(?#remark)+', 'aa', 'aa'],
  [raw`\Qa.(\E+`, 'a.((', 'a.(('],
  [raw`\s|\w`, '\xa0\xe9'],
  [raw`\h+\R\N`, ' \t\xa0\r\nx', ' \t\xa0\r\nx'],
  [raw`\R\n`, '\r\n'],
  [raw`\p{Lu}\PL`, '\xc91', '\xc91'],
  ['[]a]+', 'a]', 'a]'],
  ['[^]a]', 'a]b', 'b'],
  [raw`[[:digit:]\Q]-\Ex-z-]+`, '1]-y', '1]-y'],
  ['[[:<:]]b', 'ab b', 'b'],
  ['a{,2}{x}{', 'a{,2}{x}{', 'a{,2}{x}{'],
  [raw`\x41\x{42}\103\o{104}\cA\e\0\11[\b]`, 'ABCD\x01\x1b\0\t\b', 'ABCD\x01\x1b\0\t\b'],
  [raw`(?P<n>a)\1\g1\g{1}\g{-1}\g{n}\k<n>\k'n'\k{n}(?P=n)`, 'a'.repeat(10), 'a'.repeat(10), 'a'],
  [raw`(a)?b\1`, 'b'],
  [raw`(?i)(a)\1`, 'aA', 'aA', 'a'],
  [raw`(?<n>a)?(?'n'b)\k<n>`, 'bb', 'bb', undefined, 'b'],
  ['(?|(a)|(b))(c)', 'bc', 'bc', 'b', 'c'],
  ['(?>a+)a', 'aaa'],
  ['(a)b++(c)', 'abbc', 'abbc', 'a', 'c'],
  ['(?<=a|bc)d(?!e)', 'bcd', 'd'],
  ['(?<!a)b', 'ab'],
  ['^(<)?a(?(1)>|!)', 'a!', 'a!', undefined],
  ['(?(?=a)ab|c)', 'ac', 'c'],
  [raw`a\Kb`, 'ab', 'b'],
  // JavaScript would give other groups for these.
  ['(?:(a)|b)+', 'ab', 'ab', 'a'],
  ['(a*)*', 'aa', 'aa', ''],
  ['(a*)?', 'b', '', ''],
  ['(?<=(.){2})c', 'abc', 'c', 'b'],
];

for (const [pattern, subject, ...groups] of MATCHES) {
  test(`${JSON.stringify(pattern)} against ${JSON.stringify(subject)}`, () => {
    assert.equal(compileRegex(pattern).exec(subject)?.groups ?? [], groups);
  });
}

test('options set the defaults that a pattern starts with', () => {
  assert.ok(compileRegex('a', { ignoreCase: true }).test('A'));
  assert.ok(compileRegex('a b', { extended: true }).test('ab'));
  assert.ok(compileRegex('^b', { multiline: true }).test('a\nb'));
  assert.ok(compileRegex('a$', { dollarEndOnly: false }).test('a\n'));
  assert.not.ok(compileRegex('.', { dotAll: false }).test('\n'));
});

test('a search may start inside the subject', () => {
  assert.is(compileRegex('a').exec('aba', 1).index, 2);
  assert.is(compileRegex(raw`\Gb`).exec('abb', 1).index, 1);
  assert.is(compileRegex('^a').exec('aa', 1), undefined);
});

test('names lead to the numbers of their groups', () => {
  assert.equal(Object.fromEntries(compileRegex("(a)(?>(?<b>b))(?'c'c)").names), { b: 2, c: 3 });
});

const rejects = (pattern, words) =>
  assert.throws(
    () => compileRegex(pattern),
    (error) => error instanceof RegexSyntaxError && error.message.includes(words),
    pattern,
  );

test('what PCRE rejects is rejected', () => {
  const invalid = raw`( ) [a [] * a** ^* a{2,1} a{65536} [b-a] [\d-x] [:alpha:] [[:foo:]] \i \u0041 \x{100} \400 \1 \c
    \k<n> (?<1>a) (?z) (?#a (?<=a+) (?<=a(b|cd)) (?-J)(?<n>a)(?<n>b) (a)(?(1)a|b|c) (?=\K)`;
  for (const pattern of [...invalid.split(/\s+/), '\\', '('.repeat(300) + ')'.repeat(300)]) rejects(pattern, 'offset');
});

test('what is not supported is rejected by name', () => {
  rejects('(a(?R)?)', 'recursion');
  rejects(raw`(a)\g<1>`, 'calling a group');
  rejects('a(*SKIP)', '(*SKIP)');
  rejects('(?C1)', 'callout');
  rejects(raw`\X`, raw`\X`);
  rejects(raw`(a)(?<=\1)`, 'back-reference in a lookbehind');
});

test('patterns that would backtrack for ever get their answer', () => {
  for (const pattern of ['^(a+)+b$', '(?i)^(a|a)*b', 'a*a*a*a*b']) {
    assert.not.ok(compileRegex(pattern).test('a'.repeat(8000)));
  }
});

test('or else a timeout', () => {
  for (const pattern of ['^(a{1,30})+b$', '^(?=(a+)+b)', raw`(a*)*\1b`, '(?:(?:(?:a?){999}){999}){999}b']) {
    assert.throws(
      () => compileRegex(pattern).test('a'.repeat(60)),
      (error) => error instanceof RegexTimeout,
    );
  }
});

test('ordinary patterns take long subjects', () => {
  for (const pattern of [raw`^(?!www\.)(.*)$`, '^(?:(a)|b)*$', '^(?!x)(.*)a(.*)a(.*)$']) {
    assert.ok(compileRegex(pattern).test('a'.repeat(20_000)));
  }
});

const { choice: patterns } = fc.letrec((tie) => {
  const joined = (item, separator) =>
    fc.array(item, { minLength: 1, maxLength: 2 }).map((items) => items.join(separator));
  const group = fc.tuple(fc.constantFrom('(', '(', '(?:', '(?i:', '(?=', '(?!'), tie('choice'), fc.constant(')'));
  const atom = fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom('a', 'b', '.', '[^a]', raw`\w`),
    group.map((parts) => parts.join('')),
  );
  const repeated = fc.tuple(atom, fc.constantFrom('', '', '*', '+', '?', '*?', '??', '{2}', '{0,2}'));
  const item = fc.oneof(
    { weight: 5, arbitrary: repeated.map((parts) => parts.join('')) },
    { weight: 1, arbitrary: fc.constantFrom('', '^', '$', raw`\b`, raw`\Z`, '(?m)', '(?<=a)') },
  );
  return { choice: joined(joined(item, ''), '|') };
});

test("V8's engines and the interpreter find the same match and groups", () => {
  const property = fc.property(patterns, stringOf(['a', 'a', 'b', 'A', '\n'], 6), (pattern, subject) => {
    assert.equal(compileRegex(pattern).exec(subject), interpret(pattern, parsePattern(pattern, {}))(subject, 0));
  });
  fc.assert(property, { ...SEEDED, numRuns: 1500 });
});

test('any text is either a pattern or a syntax error', () => {
  const pieces = [...'a1()[]{}^$|*+?\\-:<>=!#,xQEkgP', '(?', '[:'];
  const property = fc.property(stringOf(pieces, 8), (pattern) => {
    try {
      assert.type(compileRegex(pattern).test('a1'), 'boolean');
    } catch (error) {
      assert.instance(error, RegexSyntaxError);
    }
  });
  fc.assert(property, { ...SEEDED, numRuns: 1500 });
});

test.run();
