import { DirectiveError, lineOf, type Place, type Source } from '../../config/diagnostic.ts';
import type { ReadContext } from '../../config/directive.ts';
import { splitWords } from '../../parser/words.ts';
import type { Bytes } from '../../text/bytes.ts';
import { libraryOf, type Macro } from './library.ts';

/** Even a short line becomes a statement, which takes memory. */
const BYTES_PER_LINE = 64;

const macroNames = new WeakMap<Source, Bytes>();

/** An `Include` breaks the chain, as in Apache; the limit on depth ends such a cycle. */
function isInside(macro: Macro, place: Place | undefined): boolean {
  const name = place && macroNames.get(place.source);
  return name !== undefined && (name === macro.name || isInside(macro, place?.source.includedFrom));
}

const describe = (place: Place): Bytes => `line ${lineOf(place)} of "${place.source.path}"`;

/** What stands for the file's name in messages, in the form that tools which read Apache's expect. */
const labelOf = (macro: Macro, use: Place): Bytes =>
  `macro '${macro.name}' (defined on ${describe(macro.place)}) used on ${describe(use)}`;

function checkUse(macro: Macro, values: readonly Bytes[], place: Place): void {
  const { name, template } = macro;
  if (isInside(macro, place)) throw new DirectiveError(`the macro "${name}" uses itself`, { code: 'macro-cycle' });
  if (values.length !== template.parameters.length) {
    const message = `the macro "${name}" takes ${template.parameters.length} values, not ${values.length}`;
    throw new DirectiveError(message, { code: 'argument-count' });
  }
}

export function useMacro(line: Bytes, context: ReadContext): void {
  const { reader, place } = context;
  const [name, ...values] = splitWords(line);
  if (!name) throw new DirectiveError('the name of the macro is missing', { code: 'argument-count' });
  const library = libraryOf(context);
  const macro = library.get(name);
  checkUse(macro, values, place);
  if (values.includes('') && !library.ignores('IgnoreEmptyArgs', macro)) {
    reader.diagnostics.warn(place, 'doubtful-macro', `the macro "${name}" is given an empty value`);
  }
  const path = labelOf(macro, place);
  library.spend(path.length + BYTES_PER_LINE * macro.template.lines.length);
  const source = { path, text: macro.template.fill(values, (bytes) => library.spend(bytes)), includedFrom: place };
  macroNames.set(source, macro.name);
  reader.readExpansion(source);
}
