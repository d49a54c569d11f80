// eslint-disable-next-line no-restricted-imports -- descriptors, not paths
import { writeSync } from 'node:fs';
import { type Finding, toFindings } from '../check/report/findings.ts';
import { formatText } from '../check/report/text.ts';
import type { Config } from '../config/config.ts';
import { isError } from '../config/diagnostic.ts';
import { type Bytes, toBuffer } from '../text/bytes.ts';
import { escapeControls } from '../text/escape.ts';

const joinLines = (lines: readonly Bytes[]): Buffer => toBuffer(lines.map((line) => `${line}\n`).join(''));

/** `process.stdout` and its twin load Node's streams and sockets, which takes a tenth of a check's time. */
function write(descriptor: 1 | 2, bytes: Buffer): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      // A reader that has seen enough, such as head, is no failure. One that is slow is waited for.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export const writeOut = (bytes: Buffer): void => write(1, bytes);

/** Writes lines to standard error, where Apache writes its verdicts too. */
export function say(...lines: readonly Bytes[]): void {
  write(2, joinLines(lines.map(escapeControls)));
}

/** Writes lines to standard output. */
export function print(lines: readonly Bytes[]): void {
  write(1, joinLines(lines.map(escapeControls)));
}

/** Whether standard error is a terminal that understands escape sequences. */
export const isInteractive = (): boolean => process.stderr.isTTY && process.env.TERM !== 'dumb';

export function sayFindings(findings: readonly Finding[]): void {
  if (findings.length > 0) write(2, joinLines(formatText(findings, isInteractive() && !process.env.NO_COLOR)));
}

/** Prints the warnings, and then the errors or a summary of what will not work. True if there is no error. */
export function report(config: Config): boolean {
  sayFindings(toFindings(config.diagnostics, config));
  return !config.diagnostics.some(isError);
}
