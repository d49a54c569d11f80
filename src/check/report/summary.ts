/** The lines that htindex cannot honour, condensed: they are no mistakes, and a real configuration has many. */
import { type Diagnostic, formatDiagnostic, isError } from '../../config/diagnostic.ts';
import type { Bytes } from '../../text/bytes.ts';

/** The parts of the summary, by the code of their warnings. */
const HEADINGS: ReadonlyMap<string, string> = new Map([
  ['refused', 'warning: these lines cannot work, and what depends on them is refused:'],
  ['unsupported', 'warning: these lines ask for more than htindex can do:'],
]);

export const isSummarised = (diagnostic: Diagnostic): boolean => !isError(diagnostic) && HEADINGS.has(diagnostic.code);

/** A line for each message, at the first place where it is due. */
function condense(warnings: readonly Diagnostic[]): Bytes[] {
  const groups = new Map<Bytes, { readonly first: Diagnostic; repeats: number }>();
  for (const warning of warnings) {
    const group = groups.get(warning.message);
    if (group) group.repeats++;
    else groups.set(warning.message, { first: warning, repeats: 0 });
  }
  return Array.from(
    groups.values(),
    ({ first, repeats }) => `  ${formatDiagnostic(first)}${repeats > 0 ? ` (and ${repeats} more like it)` : ''}`,
  );
}

export function summarise(diagnostics: readonly Diagnostic[]): Bytes[] {
  return [...HEADINGS].flatMap(([code, heading]) => {
    const lines = condense(diagnostics.filter((one) => one.code === code && isSummarised(one)));
    return lines.length > 0 ? [heading, ...lines] : [];
  });
}
