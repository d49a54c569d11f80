import { EmbeddedActionsParser, EOF, type IToken } from 'chevrotain';
import { type Bytes, equalsIgnoringCase } from '../text/bytes.ts';
import {
  checkClosingTag,
  closingName,
  faultAt,
  type OpeningTag,
  readDirective,
  readOpeningTag,
  strayClose,
} from './lines.ts';
import { SplicedText } from './spliced-text.ts';
import { CloseTag, DirectiveLine, lexer, OpenTag, TOKENS } from './tokens.ts';
import type { Fault, SectionNode, SyntaxNode } from './tree.ts';
import { skipValidations } from './validation.ts';

const MAX_SECTION_DEPTH = 100;

class TooDeep extends Error {
  constructor(readonly tag: OpeningTag) {
    super();
  }
}

/**
 *     file      = { statement | CloseTag }
 *     statement = DirectiveLine | section
 *     section   = OpenTag { statement } [ CloseTag ]
 *
 * The grammar takes missing and surplus closing tags, so that each becomes a fault and parsing goes on.
 */
class ConfigParser extends EmbeddedActionsParser {
  private source = new SplicedText('');
  private openTags: OpeningTag[] = [];

  constructor() {
    super(TOKENS, { maxLookahead: 1, skipValidations });
    this.performSelfAnalysis();
  }

  parse(text: Bytes): SyntaxNode[] {
    this.source = new SplicedText(text);
    this.openTags = [];
    this.input = lexer.tokenize(this.source.text).tokens;
    return this.file();
  }

  private readonly file = this.RULE('file', (): SyntaxNode[] => {
    const nodes: SyntaxNode[] = [];
    this.MANY(() => nodes.push(this.OR([{ ALT: () => this.SUBRULE(this.statement) }, { ALT: () => this.stray() }])));
    return nodes;
  });

  private readonly statement = this.RULE('statement', (): SyntaxNode =>
    this.OR<SyntaxNode>([{ ALT: () => this.directive() }, { ALT: () => this.SUBRULE(this.section) }]),
  );

  private readonly section = this.RULE('section', (): SectionNode => {
    const line = this.CONSUME(OpenTag);
    const tag = this.ACTION(() => this.open(line));
    const children: SyntaxNode[] = [];
    this.MANY(() => children.push(this.SUBRULE(this.statement)));
    const next = this.ACTION(() => this.LA(1));
    this.OPTION({ GATE: () => !this.closesOuterSection(next, tag), DEF: () => this.CONSUME(CloseTag) });
    return this.ACTION(() => this.close(tag, children, next));
  });

  private directive(): SyntaxNode {
    const line = this.CONSUME(DirectiveLine);
    return this.ACTION(() => readDirective(this.source, line));
  }

  private stray(): SyntaxNode {
    const line = this.CONSUME(CloseTag);
    return this.ACTION(() => strayClose(this.source, line));
  }

  private open(line: IToken): OpeningTag {
    const tag = readOpeningTag(this.source, line);
    if (this.openTags.push(tag) > MAX_SECTION_DEPTH) throw new TooDeep(tag);
    return tag;
  }

  /** Such a tag is left for its own section, so that one forgotten tag makes one fault. */
  private closesOuterSection(line: IToken, tag: OpeningTag): boolean {
    const closes = ({ name }: OpeningTag): boolean => equalsIgnoringCase(name, closingName(line));
    return !closes(tag) && this.openTags.some(closes);
  }

  private close(tag: OpeningTag, children: SyntaxNode[], next: IToken): SectionNode {
    this.openTags.pop();
    const closeFault: Fault | undefined =
      next.tokenType === EOF
        ? faultAt(tag, 'unclosed-section', `<${tag.name}> is never closed`)
        : checkClosingTag(this.source, next, tag);
    return closeFault ? { ...tag, children, closeFault } : { ...tag, children };
  }
}

const parser = new ConfigParser();

/** Any text gives a tree; what is wrong with it stands in the tree as faults. */
export function parseConfig(text: Bytes): SyntaxNode[] {
  try {
    return parser.parse(text);
  } catch (error) {
    if (!(error instanceof TooDeep)) throw error;
    return [faultAt(error.tag, 'nested-too-deep', `sections are nested more than ${MAX_SECTION_DEPTH} deep`)];
  }
}
