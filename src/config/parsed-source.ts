import { parseConfig } from '../parser/parse.ts';
import { SplicedText } from '../parser/spliced-text.ts';
import { lexer } from '../parser/tokens.ts';
import type { Fault, SyntaxNode } from '../parser/tree.ts';
import { type Bytes, trim } from '../text/bytes.ts';
import type { Source } from './diagnostic.ts';

interface MacroBody {
  /** The lines of the tags around it. */
  readonly after: number;
  readonly before: number;
  /** Joined where they were continued, and without comments. */
  readonly lines: readonly Bytes[];
}

function findMacroBodies(text: Bytes): MacroBody[] {
  if (!/<macro/i.test(text)) return [];
  const spliced = new SplicedText(text);
  const { tokens } = lexer.tokenize(spliced.text);
  const bodies: MacroBody[] = [];
  const openers: { index: number; line: number }[] = [];
  for (const [index, { image, startOffset }] of tokens.entries()) {
    const { start, end } = spliced.span(startOffset, startOffset + trim(image).length);
    if (/^<macro[ \t]/i.test(image)) openers.push({ index, line: end.line });
    const opener = /^<\/macro>([ \t\r]|$)/i.test(image) ? openers.pop() : undefined;
    if (!opener || openers.length > 0) continue;
    const lines = tokens.slice(opener.index + 1, index).map((token) => trim(token.image));
    bodies.push({ after: opener.line, before: start.line, lines });
  }
  return bodies;
}

/** A source's tree. The body of a `<Macro>` is mere text, whose tags need not balance, so the grammar never sees it. */
export class ParsedSource {
  readonly nodes: readonly SyntaxNode[];
  private readonly macroBodies = new Map<number, readonly Bytes[]>();
  private splitText: Bytes[] | undefined;

  constructor(readonly source: Source) {
    for (const { after, before, lines } of findMacroBodies(source.text)) {
      this.macroBodies.set(after, lines);
      this.lines.fill('', after, before - 1);
    }
    this.nodes = parseConfig(this.splitText?.join('\n') ?? source.text);
  }

  /** Undefined if the macro is never closed. */
  macroBody(openingTag: SyntaxNode): readonly Bytes[] | undefined {
    return this.macroBodies.get(openingTag.end.line);
  }

  /** The name in a closing tag that closes nothing in this text. */
  strayName({ code, start }: Fault): Bytes | undefined {
    return code === 'stray-close' ? /<\/([^>]*)>/.exec(this.lines[start.line - 1] ?? '')?.[1] : undefined;
  }

  private get lines(): Bytes[] {
    return (this.splitText ??= this.source.text.split('\n'));
  }
}
