import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseConfig } from '../../src/parser/parse.ts';
import { faultsIn } from '../../src/parser/tree.ts';
import { splitWords } from '../../src/parser/words.ts';
import { SEEDED, stringOf } from '../support/property.js';

const spanOf = ({ start, end }) => `${start.line}:${start.column}-${end.line}:${end.column}`;
const faultsOf = (text) => faultsIn(parseConfig(text)).map((fault) => `${fault.code} ${spanOf(fault)}`);
const outline = (nodes) =>
  nodes.map(({ name, args, children }) => ({
    name,
    args: args.map(({ value }) => value),
    ...(children && { children: outline(children) }),
  }));

test('words have exact positions, across continued lines', () => {
  const [node] = parseConfig('# note\r\n  Alias "/a b" \\\r\n\t/c\r\n');
  assert.is(spanOf(node), '2:3-3:4');
  assert.equal(node.args.map(spanOf), ['2:9-2:15', '3:2-3:4']);
});

test('a backslash escapes only itself and the quote around it', () => {
  assert.equal(splitWords(String.raw`"a\"b" 'c\"d' e\\f \.g "open`), [
    'a"b',
    String.raw`c\"d`,
    String.raw`e\f`,
    String.raw`\.g`,
    'open',
  ]);
});

test('0xa0 is part of a word, since UTF-8 uses it', () => {
  assert.equal(outline(parseConfig('A voil\xc3\xa0')), [{ name: 'A', args: ['voil\xc3\xa0'] }]);
});

test('a tag ends at the last bracket of its line', () => {
  assert.equal(outline(parseConfig('<Files "a>b">\n</FILES>')), [{ name: 'Files', args: ['a>b'], children: [] }]);
});

test('each fault has its place, and one forgotten tag makes one fault', () => {
  assert.equal(faultsOf('<A>\n <B>\n</A>\nC'), ['mismatched-close 3:1-3:5']);
  assert.equal(faultsOf('</A>\n<B x\n</B\n<C>'), [
    'stray-close 1:1-1:5',
    'unfinished-open 2:1-2:5',
    'unfinished-close 3:1-3:4',
    'unclosed-section 4:1-4:4',
  ]);
});

test('very deep nesting is a fault and not a crash', () => {
  assert.equal(faultsOf('<A>\n'.repeat(50_000)), ['nested-too-deep 101:1-101:4']);
});

test('any text gives a tree whose spans lie within it', () => {
  const pieces = ['<A', '<B x>', '</A>', '</B', '>', '\n', '\r\n', '\\', '"', "'", ' ', '#', 'w', '\0', '\xff'];
  const property = fc.property(stringOf(pieces, 40), (text) => {
    const lines = text.split('\n');
    const nodes = parseConfig(text);
    return [...nodes, ...faultsIn(nodes)].every(
      ({ start, end }) => start.line <= end.line && end.column <= lines[end.line - 1].length + 1,
    );
  });
  fc.assert(property, SEEDED);
});

test('a tree survives being written with quotes, any line end, and a continuation anywhere', () => {
  const word = stringOf(['a', ' ', '"', "'", '\\', '>', '#', '\xe9'], 5);
  const line = { name: fc.constantFrom('One', 'two'), args: fc.array(word, { maxLength: 3 }) };
  const { nodes } = fc.letrec((tie) => ({
    nodes: fc.array(
      fc.oneof(
        { maxDepth: 3 },
        fc.record(line, { noNullPrototype: true }),
        fc.record({ ...line, children: tie('nodes') }, { noNullPrototype: true }),
      ),
      { maxLength: 3 },
    ),
  }));
  const write = ({ name, args, children }) => {
    const text = [name, ...args.map((value) => `"${value.replace(/["\\]/g, '\\$&')}"`)].join(' ');
    return children ? [`<${text}>`, ...children.flatMap(write), `</${name}>`] : [text];
  };
  const property = fc.property(nodes, fc.constantFrom('\n', '\r\n'), fc.nat(), (tree, lineEnd, cut) => {
    const continued = (text) => `${text.slice(0, cut % text.length)}\\${lineEnd}${text.slice(cut % text.length)}`;
    assert.equal(outline(parseConfig(tree.flatMap(write).map(continued).join(lineEnd))), tree);
  });
  fc.assert(property, SEEDED);
});

test.run();
