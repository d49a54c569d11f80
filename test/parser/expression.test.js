import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseCondition, parseString } from '../../src/parser/expression/parse.ts';
import { ExpressionSyntaxError } from '../../src/parser/expression/tree.ts';
import { SEEDED, stringOf } from '../support/property.js';

const PIECES = [...'!()\'"{}.,/\\$%1 \n\xe9', 'true', '&&', '||', '==', '=~', ' in ', '-n', 'm#', 'f(', '%{A}', '%{f:'];

test('any text gives a tree or a syntax error, and leaves the parser fit for the next', () => {
  const isHandled = (parse, text) => {
    try {
      return typeof parse(text).kind === 'string';
    } catch (error) {
      return error instanceof ExpressionSyntaxError;
    }
  };
  fc.assert(
    fc.property(stringOf(PIECES), (text) => {
      assert.ok(isHandled(parseCondition, text) && isHandled(parseString, text));
      assert.equal(parseCondition('(true)'), { kind: 'constant', value: true });
    }),
    SEEDED,
  );
});

test('each kind of nesting is limited', () => {
  for (const opening of ['(', '!', 'tolower(', '%{tolower:']) {
    assert.throws(() => parseCondition(opening.repeat(5000)), /nested more than 50 deep/);
  }
});

test('a long chain is not nesting', () => {
  assert.is(parseCondition(Array(5000).fill('true').join(' || ')).operands.length, 5000);
});

test('an error shows where the reading stopped', () => {
  assert.throws(() => parseCondition("1 == 2 xor 'b'"), /from "xor 'b'" on/);
  assert.throws(() => parseCondition("'a"), /ends too soon/);
  assert.throws(() => parseString("%{req:a'b}"), /from "'b}" on/);
  assert.throws(() => parseString('a\\'), /from "\\" on/);
});

test.run();
