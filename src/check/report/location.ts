/** Where in which text a diagnostic points. */
import type { Diagnostic, Place, Source } from '../../config/diagnostic.ts';
import type { DirectiveNode, Position, SectionNode } from '../../parser/tree.ts';
import { type Bytes, equalsIgnoringCase } from '../../text/bytes.ts';

/** Some bytes of one line. */
export interface Mark extends Position {
  readonly length: number;
}

/** The faults of a line as a whole, which blame its name. */
const NAME_CODES = [
  'unknown-directive',
  'module-not-loaded',
  'retired-directive',
  'not-allowed-here',
  'override-needed',
];

const splitTexts = new WeakMap<Source, readonly Bytes[]>();

/** Without its line end. */
export function textOfLine(source: Source, line: number): Bytes {
  const lines = splitTexts.get(source) ?? source.text.split(/\r?\n/);
  splitTexts.set(source, lines);
  return lines[line - 1] ?? '';
}

export const blamedPlace = ({ place, origin }: Diagnostic): Place | undefined => place ?? origin;

/** As it was written, with `<` before that of a section. */
export function nameAt({ node }: Place): Bytes {
  if (node.kind === 'fault') return '';
  return node.kind === 'section' ? `<${node.name}` : node.name;
}

export const isExpansion = ({ includedFrom }: Source): boolean =>
  includedFrom !== undefined && equalsIgnoringCase(nameAt(includedFrom), 'Use');

/** For a line that a macro made, the `Use` line in a real file. */
export function placeInFile(place: Place): Place {
  const { includedFrom } = place.source;
  return includedFrom && isExpansion(place.source) ? placeInFile(includedFrom) : place;
}

/** A span that is continued is marked to the end of its first line. */
function markOf(source: Source, start: Position, end: Position): Mark {
  const last = end.line === start.line ? end.column : textOfLine(source, start.line).replace(/ ?\\$/, '').length + 1;
  return { ...start, length: last - start.column };
}

function markWord(source: Source, { args }: DirectiveNode | SectionNode, { code, word }: Diagnostic): Mark | undefined {
  if (!word) return undefined;
  // A surplus word may repeat one that is in its place.
  const whole = args[code === 'argument-count' ? 'findLast' : 'find'](({ value }) => value === word);
  const arg = whole ?? args.find(({ value }) => value.includes(word)) ?? args.find(({ value }) => value.includes('${'));
  if (!arg) return undefined;
  const mark = markOf(source, arg.start, arg.end);
  const written = textOfLine(source, mark.line).slice(mark.column - 1, mark.column - 1 + mark.length);
  const offset = whole ? -1 : written.indexOf(word);
  return offset === -1 ? mark : { line: mark.line, column: mark.column + offset, length: word.length };
}

/** The bad word; failing that, the name or all the arguments. */
export function markIn({ source, node }: Place, diagnostic: Diagnostic): Mark {
  const line = markOf(source, node.start, node.end);
  if (node.kind === 'fault') return line;
  const word = markWord(source, node, diagnostic);
  if (word) return word;
  const [first, last] = [node.args[0], node.args.at(-1)];
  if (first && last && !NAME_CODES.includes(diagnostic.code)) return markOf(source, first.start, last.end);
  const bracket = node.kind === 'section' ? 1 : 0;
  return { ...line, column: line.column + bracket, length: Math.min(node.name.length, line.length - bracket) };
}
