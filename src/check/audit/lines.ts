/** Finds the lines behind settings, to blame them. */
import type { Statement } from '../../config/directive.ts';
import type { Section } from '../../config/section.ts';
import { structure } from '../../config/structure.ts';
import { conditionals } from '../../directives/core/conditionals.ts';
import { splitWords } from '../../parser/words.ts';
import { type Bytes, equalsIgnoringCase } from '../../text/bytes.ts';

export const wordsOf = (line: Statement): Bytes[] => splitWords(line.rawArgs);

/** The lines of these directives, in order. */
export function linesOf(sections: readonly Section[], ...names: readonly Bytes[]): Statement[] {
  return sections.flatMap(({ directives }) =>
    directives
      .filter(({ statement }) => names.some((name) => equalsIgnoringCase(name, statement.name)))
      .map(({ statement }) => statement),
  );
}

export const lastLineOf = (sections: readonly Section[], ...names: readonly Bytes[]): Statement | undefined =>
  linesOf(sections, ...names).at(-1);

/** A section and all those inside it. */
export function withInnerSections(section: Section): Section[] {
  const { virtualHosts, directories, files, locations } = section.settings.of(structure);
  const branches = section.settings.of(conditionals).chains.flatMap((chain) => chain.map((branch) => branch.section));
  return [section, ...[virtualHosts, directories, files, locations, branches].flat().flatMap(withInnerSections)];
}
