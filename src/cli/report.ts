import { type Finding, toFindings } from '../check/report/findings.ts';
import { formatText } from '../check/report/text.ts';
import type { Config } from '../config/config.ts';
import { isError } from '../config/diagnostic.ts';
import { type Bytes, toBuffer } from '../text/bytes.ts';
import { escapeControls } from '../text/escape.ts';

const joinLines = (lines: readonly Bytes[]): Buffer => toBuffer(lines.map((line) => `${line}\n`).join(''));

/** Writes lines to standard error, where Apache writes its verdicts too. */
export function say(...lines: readonly Bytes[]): void {
  process.stderr.write(joinLines(lines.map(escapeControls)));
}

/** Writes lines to standard output. */
export function print(lines: readonly Bytes[]): void {
  process.stdout.write(joinLines(lines.map(escapeControls)));
}

/** Whether standard error is a terminal that understands escape sequences. */
export const isInteractive = (): boolean => process.stderr.isTTY && process.env.TERM !== 'dumb';

export function sayFindings(findings: readonly Finding[]): void {
  if (findings.length > 0)
    process.stderr.write(joinLines(formatText(findings, isInteractive() && !process.env.NO_COLOR)));
}

/** Prints the warnings, and then the errors or a summary of what will not work. True if there is no error. */
export function report(config: Config): boolean {
  sayFindings(toFindings(config.diagnostics, config));
  return !config.diagnostics.some(isError);
}
