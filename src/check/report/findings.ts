/** From diagnostics to what a report says: one finding for one mistake, with a way out. */
import type { Config } from '../../config/config.ts';
import { type Diagnostic, formatPlace, isError } from '../../config/diagnostic.ts';
import type { ModuleSet } from '../../config/module.ts';
import type { Bytes } from '../../text/bytes.ts';
import { UnsetVariables, withoutEchoes } from './causes.ts';
import { hintFor, missingModule } from './hints.ts';
import { blamedPlace, placeInFile } from './location.ts';

export interface Finding extends Diagnostic {
  /** Computed on demand, since a report may leave the finding out. */
  readonly notes: () => Note[];
}

export interface Note {
  readonly kind: 'help' | 'note';
  readonly text: Bytes;
}

const MAX_LISTED_REPEATS = 3;

/** The same for the lines that need one module, and for one line that is included or expanded many times. */
function mistakeOf(diagnostic: Diagnostic, modules: ModuleSet): string {
  const { severity, message } = diagnostic;
  const place = blamedPlace(diagnostic);
  const module = missingModule(diagnostic, modules);
  if (module) return `${severity} ${module.name}`;
  return [severity, place?.source.path.replace(/\) used on line .*/s, ''), place?.node.start.line, message].join('\n');
}

function describeRepeats(first: Diagnostic, repeats: readonly Diagnostic[]): Bytes | undefined {
  const where = (diagnostic: Diagnostic): Bytes[] => {
    const place = blamedPlace(diagnostic);
    return place ? [formatPlace(placeInFile(place))] : [];
  };
  const others = [...new Set(repeats.flatMap(where))].filter((one) => !where(first).includes(one));
  if (others.length === 0) return undefined;
  const rest = others.length > MAX_LISTED_REPEATS ? ` and ${others.length - MAX_LISTED_REPEATS} more` : '';
  return `the same goes for ${others.slice(0, MAX_LISTED_REPEATS).join(', ')}${rest}`;
}

const noteOf = (kind: Note['kind'], text: Bytes | undefined): Note[] => (text === undefined ? [] : [{ kind, text }]);

/** In the order of `diagnostics`, so that the first error is Apache's. */
export function toFindings(diagnostics: readonly Diagnostic[], config: Config): Finding[] {
  const variables = new UnsetVariables(diagnostics);
  const kept = withoutEchoes(diagnostics, config);
  const causes = new Set(kept.filter(isError).map((error) => variables.causeOf(error)));
  const mistakes = new Map<string, [Diagnostic, ...Diagnostic[]]>();
  for (const diagnostic of kept.filter((one) => !causes.has(one))) {
    const mistake = mistakeOf(diagnostic, config.environment.modules);
    if (!mistakes.get(mistake)?.push(diagnostic)) mistakes.set(mistake, [diagnostic]);
  }
  return Array.from(mistakes.values(), ([first, ...repeats]) => {
    const cause = variables.causeOf(first);
    const notes = (): Note[] => [
      ...noteOf('note', cause?.message),
      ...noteOf('help', hintFor(cause ?? first, config)),
      ...noteOf('note', describeRepeats(first, repeats)),
    ];
    return { ...first, notes };
  });
}
