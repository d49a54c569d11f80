import type { SyntaxNode } from '../parser/tree.ts';
import type { Bytes } from '../text/bytes.ts';

export interface Source {
  /** A file's path, or a label such as `-c/-C directives`. */
  readonly path: Bytes;
  readonly text: Bytes;
  readonly includedFrom?: Place;
}

export interface Place {
  readonly source: Source;
  readonly node: SyntaxNode;
}

/** Apache names the last line of a continued directive. */
export const lineOf = (place: Place): number => place.node.end.line;

export const formatPlace = (place: Place): Bytes => `${place.source.path}:${lineOf(place)}`;

export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  /** Stable, for programs to match. */
  readonly code: string;
  readonly message: Bytes;
  /** Undefined when it is not a fault in the syntax of one line. */
  readonly place: Place | undefined;
  /** The line behind a fault for which Apache names none, such as a user who does not exist. */
  readonly origin?: Place | undefined;
  /** The argument to blame. */
  readonly word?: Bytes | undefined;
  /** The keywords that could stand in place of `word`. */
  readonly choices?: readonly Bytes[] | undefined;
}

type Details = Partial<Pick<Diagnostic, 'code' | 'word' | 'choices'>>;

export const isError = (diagnostic: Diagnostic): boolean => diagnostic.severity === 'error';

export const formatDiagnostic = ({ place, message }: Diagnostic): Bytes =>
  place ? `${formatPlace(place)}: ${message}` : message;

/** Thrown by a directive to reject its line. The loader adds the place. */
export class DirectiveError extends Error {
  readonly code: string;
  readonly word: Bytes | undefined;
  readonly choices: readonly Bytes[] | undefined;

  constructor(message: Bytes, { code = 'invalid-argument', word, choices }: Details = {}) {
    super(message);
    this.code = code;
    this.word = word;
    this.choices = choices;
  }
}

/** `"x" is not <expected>`, blaming that word. */
export const badWord = (word: Bytes, expected: string): DirectiveError =>
  new DirectiveError(`"${word}" is not ${expected}`, { word });

/** `"x" is not one of a, b`. A report adds the nearest. */
export const badChoice = (word: Bytes, choices: readonly Bytes[]): DirectiveError =>
  new DirectiveError(`"${word}" is not one of ${choices.join(', ')}`, { word, choices });

/** The diagnostics of one load, in the order in which Apache would meet them. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];

  get firstError(): Diagnostic | undefined {
    return this.all.find(isError);
  }

  error(place: Place | undefined, code: string, message: Bytes, word?: Bytes): void {
    this.all.push({ severity: 'error', code, message, place, word });
  }

  warn(place: Place | undefined, code: string, message: Bytes, word?: Bytes): void {
    this.all.push({ severity: 'warning', code, message, place, word });
  }

  /** A line that is well formed, and names something that this machine lacks. */
  lack(origin: Place | undefined, code: string, message: Bytes, word: Bytes): void {
    this.all.push({ severity: 'error', code, message, place: undefined, origin, word });
  }

  /** Runs one directive, and records it if the directive rejects its line. */
  attempt<T>(place: Place, label: Bytes, action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof DirectiveError)) throw error;
      const { code, message, word, choices } = error;
      this.all.push({ severity: 'error', code, message: `${label}: ${message}`, place, word, choices });
      return undefined;
    }
  }
}
