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

/** Prints the warnings and the first error. True if there is no error. */
export function report({ diagnostics }: Config): boolean {
  for (const warning of diagnostics.filter((diagnostic) => !isError(diagnostic)))
    say(`warning: ${formatDiagnostic(warning)}`);
  const error = diagnostics.find(isError);
  if (error) sayError(error);
  return !error;
}
