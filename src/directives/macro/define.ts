import { DirectiveError, formatPlace } from '../../config/diagnostic.ts';
import type { ReadContext } from '../../config/directive.ts';
import { splitWords } from '../../parser/words.ts';
import { type Bytes, equalsIgnoringCase, lowerCase } from '../../text/bytes.ts';
import { LENIENCIES, type Leniency, type Library, libraryOf, type Macro } from './library.ts';
import { Template } from './template.ts';

const leniencyOf = (word: Bytes): Leniency | undefined =>
  LENIENCIES.find((name) => equalsIgnoringCase(`/${name}`, word));

/** Flags such as `/IgnoreEmptyArgs` come first. Apache skips an unknown one, unless it is the last word. */
function countFlags(words: readonly Bytes[]): number {
  const end = words.findIndex(
    (word, index) => !word.startsWith('/') || (index === words.length - 1 && !leniencyOf(word)),
  );
  return end === -1 ? words.length : end;
}

function isBalanced(lines: readonly Bytes[]): boolean {
  let depth = 0;
  for (const line of lines) {
    if (line.startsWith('<')) depth += line.startsWith('</') ? -1 : 1;
    if (depth < 0) return false;
  }
  return depth === 0;
}

function* doubtsAbout(macro: Macro, library: Library): Generator<Bytes> {
  const earlier = library.macros.get(macro.name);
  if (earlier) yield `replaces the one at ${formatPlace(earlier.place)}`;
  const bare = macro.template.parameters.find((name) => !/^[$%@]/.test(name));
  if (bare) yield `replaces "${bare}" even inside words: begin the parameter with $, % or @`;
  if (!library.ignores('IgnoreBadNesting', macro) && !isBalanced(macro.template.lines)) {
    yield 'has opening and closing tags that do not pair up';
  }
}

export function defineMacro(header: Bytes, context: ReadContext): void {
  const { reader, place } = context;
  const [name, ...words] = splitWords(header);
  if (!name) throw new DirectiveError('the name of the macro is missing', { code: 'argument-count' });
  const lines = reader.macroBody(place);
  if (!lines) throw new DirectiveError(`the macro "${name}" is never closed`, { code: 'unclosed-section' });
  const leniencies = words.splice(0, countFlags(words)).flatMap((word) => leniencyOf(word) ?? []);
  const macro = { name: lowerCase(name), place, leniencies, template: new Template(words, lines) };
  const library = libraryOf(context);
  for (const doubt of doubtsAbout(macro, library)) {
    reader.diagnostics.warn(place, 'doubtful-macro', `the macro "${name}" ${doubt}`);
  }
  library.macros.set(macro.name, macro);
}
