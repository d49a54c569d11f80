import type { Fault } from '../parser/tree.ts';
import { type Bytes, equalsIgnoringCase } from '../text/bytes.ts';
import type { Diagnostics, Source } from './diagnostic.ts';
import type { Statement } from './directive.ts';

export interface OpenSection {
  /** Undefined for a conditional section, whose statements belong to the section around it. */
  readonly name: Bytes | undefined;
  readonly body: Statement[];
  readonly source: Source;
  /** Set if the text that opens the section does not close it. */
  readonly unclosed: Fault | undefined;
}

/** The sections of one file that are open while it is read. One macro may open a section, and another close it. */
export class Nesting {
  readonly statements: Statement[] = [];
  private readonly open: OpenSection[] = [];

  constructor(private readonly diagnostics: Diagnostics) {}

  get depth(): number {
    return this.open.length;
  }

  /** Conditional sections do not count. */
  get isInSection(): boolean {
    return this.open.some(({ name }) => name !== undefined);
  }

  /** Where the next statement goes. */
  get body(): Statement[] {
    return this.open.at(-1)?.body ?? this.statements;
  }

  enter(section: OpenSection): void {
    this.open.push(section);
  }

  /** Closes the innermost section, if it has this name and still waits for its closing tag. */
  close(name: Bytes): boolean {
    const innermost = this.open.at(-1);
    const fits = innermost?.unclosed && innermost.name !== undefined && equalsIgnoringCase(innermost.name, name);
    if (fits) this.open.pop();
    return Boolean(fits);
  }

  /** Leaves a section at its own closing tag. Whatever is still open in it is an error. */
  leave(section: OpenSection): void {
    for (const inner of this.open.splice(this.open.lastIndexOf(section))) this.report(inner, 'error');
  }

  /** Apache lets the end of the file close a conditional section that holds, and whatever is open in it. */
  finish(): Statement[] {
    let isForgiven = false;
    for (const section of this.open.splice(0)) {
      isForgiven ||= section.name === undefined;
      this.report(section, isForgiven ? 'warn' : 'error');
    }
    return this.statements;
  }

  private report({ source, unclosed }: OpenSection, severity: 'error' | 'warn'): void {
    if (unclosed) this.diagnostics[severity]({ source, node: unclosed }, unclosed.code, unclosed.message);
  }
}
