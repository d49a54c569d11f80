import type { Diagnostic, Place, Source } from '../../config/diagnostic.ts';
import type { Range } from '../../parser/template/tree.ts';
import type { Position } from '../../parser/tree.ts';
import type { Bytes } from '../../text/bytes.ts';

function positionAt(text: Bytes, offset: number): Position {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

/** A report names the last line of a place, so of a tag that has several lines only the first is blamed. */
export function placeIn(source: Source, range: Range): Place {
  const { text } = source;
  const length = text.slice(range.start, range.end).search(/[\r\n]|$/);
  const span = { start: positionAt(text, range.start), end: positionAt(text, range.start + length) };
  return { source, node: { kind: 'directive', name: '', rawArgs: '', args: [], ...span } };
}

/** Why a template cannot be used. Without a place, the file itself could not be read. */
export class TemplateError extends Error {
  constructor(
    message: Bytes,
    readonly place?: Place,
  ) {
    super(message);
  }

  /** `namedAt` is the `IndexTemplate` line. */
  toDiagnostic(namedAt?: Place): Diagnostic {
    const code = this.place ? 'template-syntax' : 'template-unreadable';
    return { severity: 'error', code, message: this.message, place: this.place ?? namedAt };
  }
}
