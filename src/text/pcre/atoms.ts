import { ANY, NOT_LINE_FEED, single, VERTICAL_SPACE, WORD } from './byte-set.ts';
import { applyCase, readClass } from './class.ts';
import { readByteEscape, readSetEscape } from './escapes.ts';
import type { Groups } from './groups.ts';
import type { Scanner } from './scanner.ts';
import { anchor, byte, choice, type GroupNumbers, type Node, sequence } from './tree.ts';

const LINE_BREAK: Node = {
  kind: 'atomic',
  body: choice([sequence([byte(single(13)), byte(single(10))]), byte(VERTICAL_SPACE)]),
};

const SIMPLE_ESCAPES = new Map<string, Node>([
  ['A', anchor('start')],
  ['z', anchor('end')],
  ['Z', anchor('endOrLastLineFeed')],
  ['b', anchor('wordEdge')],
  ['B', anchor('notWordEdge')],
  ['G', anchor('searchStart')],
  ['K', { kind: 'restart' }],
  ['N', byte(NOT_LINE_FEED)],
  ['C', byte(ANY)],
  ['R', LINE_BREAK],
]);

export const NAME_CLOSERS: Partial<Record<string, string>> = { '<': '>', "'": "'", '{': '}' };

const literal = (scanner: Scanner, code: number): Node => byte(applyCase(scanner, single(code)));

export const backReference = (scanner: Scanner, groups: GroupNumbers): Node => ({
  kind: 'backReference',
  groups,
  ignoreCase: scanner.flags.has('i'),
});

function readReference(scanner: Scanner, groups: Groups): GroupNumbers | undefined {
  const digits = scanner.peek(/[1-9]\d*/y)?.[0];
  if (digits !== undefined) {
    // \12 is an octal code unless twelve groups come before it.
    const isReference = /^(\d|[89]\d{1,7})$/.test(digits) || Number(digits) <= groups.last;
    return isReference && scanner.take(digits) ? groups.byNumber(digits) : undefined;
  }
  const numbered = scanner.match(/g([-+]?\d+)|g\{([-+]?\d+)\}/y);
  if (numbered) return groups.byNumber(numbered[1] ?? numbered[2] ?? '');
  if (scanner.sees(/g[<']/y)) throw scanner.unsupported('calling a group with \\g');
  if (!scanner.match(/[gk]/y)) return undefined;
  const closer = NAME_CLOSERS[scanner.next()];
  if (closer === undefined) throw scanner.error('\\g and \\k need the number or the name of a group');
  return groups.byName(groups.readName(closer));
}

function readEscape(scanner: Scanner, groups: Groups): Node {
  if (scanner.sees('X')) throw scanner.unsupported('the grapheme cluster \\X');
  if (scanner.sees(/N\{(?!\d+(,\d*)?\})/y)) throw scanner.unsupported('\\N{name}');
  for (const [letter, node] of SIMPLE_ESCAPES) if (scanner.take(letter)) return node;
  const referred = readReference(scanner, groups);
  if (referred) return backReference(scanner, referred);
  const set = readSetEscape(scanner);
  return set === undefined ? literal(scanner, readByteEscape(scanner)) : byte(set);
}

/** `[[:<:]]` and `[[:>:]]` are the start and the end of a word. */
function readBracket(scanner: Scanner): Node {
  const side = scanner.match(/\[:([<>]):\]\]/y)?.[1];
  if (side === undefined) return byte(readClass(scanner));
  return sequence([anchor('wordEdge'), { kind: 'look', behind: side === '>', negated: false, body: byte(WORD) }]);
}

/** Reads one item that is not a group. */
export function readAtom(scanner: Scanner, groups: Groups): Node {
  const { flags, isQuoting } = scanner;
  const char = scanner.next();
  if (isQuoting) return literal(scanner, char.charCodeAt(0));
  switch (char) {
    case '\\':
      return readEscape(scanner, groups);
    case '[':
      return readBracket(scanner);
    case '.':
      return byte(flags.has('s') ? ANY : NOT_LINE_FEED);
    case '^':
      return anchor(flags.has('m') ? 'lineStart' : 'start');
    case '$':
      return anchor(flags.has('m') ? 'lineEnd' : flags.has('dollarEndOnly') ? 'end' : 'endOrLastLineFeed');
    default:
      return literal(scanner, char.charCodeAt(0));
  }
}
