import type { Bytes } from '../bytes.ts';
import { RegexSyntaxError } from './regex.ts';

/** The options in force at a place in the pattern, by their letters in `(?i)`; `xx` is one of them. */
export type Flags = ReadonlySet<string>;

/** A place in a pattern's text. */
export class Scanner {
  position = 0;
  /** Between `\Q` and `\E`. */
  isQuoting = false;

  constructor(
    private readonly source: Bytes,
    public flags: Flags,
  ) {}

  get atEnd(): boolean {
    return this.position >= this.source.length;
  }

  /** `token` is a text or a sticky pattern. */
  sees(token: string | RegExp): boolean {
    return typeof token === 'string' ? this.source.startsWith(token, this.position) : this.peek(token) !== undefined;
  }

  take(text: string): boolean {
    const isThere = this.sees(text);
    if (isThere) this.position += text.length;
    return isThere;
  }

  peek(sticky: RegExp): RegExpExecArray | undefined {
    sticky.lastIndex = this.position;
    return sticky.exec(this.source) ?? undefined;
  }

  match(sticky: RegExp): RegExpExecArray | undefined {
    const match = this.peek(sticky);
    this.position += match?.[0].length ?? 0;
    return match;
  }

  next(): string {
    return this.source.charAt(this.position++);
  }

  /** Passes a `\Q` or an `\E`, and tells whether there was one. */
  takeQuoteMark(): boolean {
    if (this.take('\\E')) this.isQuoting = false;
    else if (!this.isQuoting && this.take('\\Q')) this.isQuoting = true;
    else return false;
    return true;
  }

  error(problem: string): RegexSyntaxError {
    return new RegexSyntaxError(`${problem} (at offset ${Math.min(this.position, this.source.length)})`);
  }

  unsupported(feature: string): RegexSyntaxError {
    return this.error(`${feature} is not supported`);
  }
}
