/** Makes the nodes of the tree from the lexer's lines. */
import type { IToken } from 'chevrotain';
import { type Bytes, equalsIgnoringCase, trim } from '../text/bytes.ts';
import type { SplicedText } from './spliced-text.ts';
import type { DirectiveNode, Fault, SectionNode, Span } from './tree.ts';
import { scanWords } from './words.ts';

export type OpeningTag = Omit<SectionNode, 'children' | 'closeFault'>;

const spanOf = (source: SplicedText, line: IToken): Span =>
  source.span(line.startOffset, line.startOffset + trim(line.image).length);

export function faultAt({ start, end }: Span, code: Fault['code'], message: Bytes): Fault {
  return { kind: 'fault', code, message, start, end };
}

/** `text` is the part of the line that holds the name and the arguments, and starts at `offset`. */
function readLine(source: SplicedText, line: IToken, text: Bytes, offset: number): Omit<DirectiveNode, 'kind'> {
  const [name, ...args] = scanWords(text);
  return {
    name: name?.value ?? '',
    rawArgs: trim(text.slice(name?.end)),
    args: args.map(({ value, start, end }) => ({ value, ...source.span(offset + start, offset + end) })),
    ...spanOf(source, line),
  };
}

export function readDirective(source: SplicedText, line: IToken): DirectiveNode {
  return { kind: 'directive', ...readLine(source, line, trim(line.image), line.startOffset) };
}

/** The tag ends at the line's last `>`, quoted or not, and Apache ignores whatever follows it. */
export function readOpeningTag(source: SplicedText, line: IToken): OpeningTag {
  const bracket = line.image.lastIndexOf('>');
  const inside = line.image.slice(1, bracket === -1 ? undefined : bracket);
  const tag = { kind: 'section', ...readLine(source, line, inside, line.startOffset + 1) } as const;
  if (bracket !== -1) return tag;
  return { ...tag, openFault: faultAt(tag, 'unfinished-open', `the tag <${tag.name} has no closing ">"`) };
}

export const closingName = (line: IToken): Bytes => /^<\/([^ \t\v\f\r>]*)/.exec(line.image)?.[1] ?? '';

export function checkClosingTag(source: SplicedText, line: IToken, open: OpeningTag): Fault | undefined {
  const name = closingName(line);
  if (!equalsIgnoringCase(name, open.name)) {
    const message = `</${name}> stands where <${open.name}> from line ${open.start.line} must be closed`;
    return faultAt(spanOf(source, line), 'mismatched-close', message);
  }
  if (line.image.startsWith(`</${name}>`)) return undefined;
  return faultAt(spanOf(source, line), 'unfinished-close', `the tag </${name} needs a ">" right after its name`);
}

export function strayClose(source: SplicedText, line: IToken): Fault {
  return faultAt(spanOf(source, line), 'stray-close', `</${closingName(line)}> closes no section`);
}
