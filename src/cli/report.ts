import type { Config } from '../config/config.ts';
import { type Diagnostic, formatDiagnostic, isError, lineOf } from '../config/diagnostic.ts';
import { type Bytes, toBuffer } from '../text/bytes.ts';
import { escapeControls } from '../text/escape.ts';

/** Writes lines to standard error, where Apache writes its verdicts too. */
export function say(...lines: readonly Bytes[]): void {
  process.stderr.write(toBuffer(lines.map((line) => `${escapeControls(line)}\n`).join('')));
}

function sayError({ place, message }: Diagnostic): void {
  if (place) say(`Syntax error on line ${lineOf(place)} of ${place.source.path}:`, message);
  else say(`htindex: ${message}`);
}

/** The parts of the summary, by the code of their warnings. */
const HEADINGS: ReadonlyMap<string, string> = new Map([
  ['refused', 'warning: these lines cannot work, and what depends on them is refused:'],
  ['unsupported', 'warning: these lines ask for more than htindex can do:'],
]);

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

function saySummary(warnings: readonly Diagnostic[]): void {
  for (const [code, heading] of HEADINGS) {
    const lines = condense(warnings.filter((warning) => warning.code === code));
    if (lines.length > 0) say(heading, ...lines);
  }
}

/** Prints the warnings, and then the first error or a summary of what will not work. True if there is no error. */
export function report({ diagnostics }: Config): boolean {
  const warnings = diagnostics.filter((diagnostic) => !isError(diagnostic));
  for (const warning of warnings.filter(({ code }) => !HEADINGS.has(code)))
    say(`warning: ${formatDiagnostic(warning)}`);
  const error = diagnostics.find(isError);
  if (error) sayError(error);
  else saySummary(warnings);
  return !error;
}
