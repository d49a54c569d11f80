import { type Diagnostic, formatPlace, isError, type Place } from '../../config/diagnostic.ts';
import type { Bytes } from '../../text/bytes.ts';

/** Each has a line in docs/warnings.md. */
export const AUDIT_CODES = [
  'alias-hides-alias',
  'alias-hides-folder',
  'charset-missing',
  'directory-slash-off',
  'exposed-ht-file',
  'exposed-password-file',
  'exposed-repository',
  'htaccess-never-read',
  'icon-missing',
  'index-options-discarded',
  'index-options-need-fancy',
  'insert-missing',
  'insert-not-in-subfolders',
  'insert-not-text',
  'location-reopens-directory',
  'order-with-require',
  'override-list-class',
  'scan-incomplete',
  'trailing-comment',
] as const;

export type AuditCode = (typeof AUDIT_CODES)[number];

const placeKey = (place: Place | undefined): Bytes => (place ? formatPlace(place) : '');

/** The diagnostics of one audit. A line is in force in many folders and hosts, and is blamed once. */
export class Findings {
  readonly all: Diagnostic[] = [];
  private readonly seen = new Set<Bytes>();
  private readonly faultyLines = new Set<Bytes>();

  /** `known` are those of loading. */
  constructor(known: readonly Diagnostic[]) {
    for (const diagnostic of known) this.noteError(diagnostic);
  }

  /** Whether `key` is new to this audit. */
  isFirst(...key: readonly Bytes[]): boolean {
    return this.seen.size < this.seen.add(key.join('\0')).size;
  }

  add(diagnostic: Diagnostic): void {
    this.noteError(diagnostic);
    if (this.isFirst(diagnostic.code, placeKey(diagnostic.place), diagnostic.message)) this.all.push(diagnostic);
  }

  /** A line that has an error gets no warning besides. */
  warn(place: Place | undefined, code: AuditCode, message: Bytes, word?: Bytes): void {
    const key = placeKey(place);
    if (this.faultyLines.has(key) || !this.isFirst(code, key, word ?? '')) return;
    this.all.push({ severity: 'warning', code, message, place, word });
  }

  private noteError(diagnostic: Diagnostic): void {
    if (diagnostic.place && isError(diagnostic)) this.faultyLines.add(placeKey(diagnostic.place));
  }
}
