/** Finds the lines behind settings, to blame them. */
import type { Statement } from '../../config/directive.ts';
import type { Section } from '../../config/section.ts';
import { structure } from '../../config/structure.ts';
import { conditionals } from '../../directives/core/conditionals.ts';
import { splitWords } from '../../parser/words.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';

export const wordsOf = (line: Statement): Bytes[] => splitWords(line.rawArgs);

/** Every folder asks about the main server's section, which may have thousands of lines. */
const answers = new WeakMap<Section, Map<string, readonly Statement[]>>();

const findLines = ({ directives }: Section, lowerNames: readonly Bytes[]): Statement[] =>
  directives.map(({ statement }) => statement).filter(({ name }) => lowerNames.includes(lowerCase(name)));

function linesIn(section: Section, names: readonly Bytes[]): readonly Statement[] {
  const known = answers.get(section) ?? new Map<string, readonly Statement[]>();
  const key = names.join();
  const lines = known.get(key) ?? findLines(section, names.map(lowerCase));
  answers.set(section, known.set(key, lines));
  return lines;
}

/** The lines of these directives, in order. */
export const linesOf = (sections: readonly Section[], ...names: readonly Bytes[]): Statement[] =>
  sections.flatMap((section) => linesIn(section, names));

export const lastLineOf = (sections: readonly Section[], ...names: readonly Bytes[]): Statement | undefined =>
  linesOf(sections, ...names).at(-1);

/** A section and all those inside it. */
export function withInnerSections(section: Section): Section[] {
  const { virtualHosts, directories, files, locations } = section.settings.of(structure);
  const branches = section.settings.of(conditionals).chains.flatMap((chain) => chain.map((branch) => branch.section));
  return [section, ...[virtualHosts, directories, files, locations, branches].flat().flatMap(withInnerSections)];
}
