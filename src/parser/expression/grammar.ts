import { EmbeddedActionsParser } from 'chevrotain';
import { skipValidations } from '../validation.ts';
import { joinOf, readEscape, readPattern, stringOf } from './literals.ts';
import * as t from './tokens.ts';
import { type CallNode, type ConditionNode, ExpressionSyntaxError, type WordNode } from './tree.ts';

const MAX_DEPTH = 50;

function chainOf(kind: 'all' | 'any', operands: readonly ConditionNode[]): ConditionNode {
  const [first] = operands;
  return first && operands.length === 1 ? first : { kind, operands };
}

/**
 *     condition   = conjunction { Or conjunction }
 *     conjunction = factor { And factor }
 *     factor      = Constant | Not factor | "(" condition ")" | UnaryOperator word | word test
 *     test        = ( Comparison | BinaryOperator ) word | Match Pattern | In ( "{" word { "," word } "}" | call )
 *     word        = atom { "." atom }
 *     atom        = Integer | Quote string Close | call | filledIn
 *     call        = Name "(" word ")"
 *     string      = { Text | Escape | filledIn }
 *     filledIn    = Variable | Capture | CallOpen string Close
 */
export class ExpressionParser extends EmbeddedActionsParser {
  private depth = 0;

  constructor() {
    super(t.TOKENS, { maxLookahead: 1, skipValidations });
    this.performSelfAnalysis();
  }

  override reset(): void {
    super.reset();
    this.depth = 0;
  }

  readonly condition = this.RULE('condition', (): ConditionNode => {
    const operands: ConditionNode[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: t.Or, DEF: () => operands.push(this.SUBRULE(this.conjunction)) });
    return chainOf('any', operands);
  });

  private readonly conjunction = this.RULE('conjunction', (): ConditionNode => {
    const operands: ConditionNode[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: t.And, DEF: () => operands.push(this.SUBRULE(this.factor)) });
    return chainOf('all', operands);
  });

  private readonly factor = this.RULE('factor', (): ConditionNode =>
    this.OR<ConditionNode>([
      { ALT: () => ({ kind: 'constant', value: this.CONSUME(t.Constant).image === 'true' }) },
      { ALT: () => this.negation() },
      { ALT: () => this.group() },
      {
        ALT: () => ({ kind: 'unary', operator: this.CONSUME(t.UnaryOperator).image, operand: this.SUBRULE(this.word) }),
      },
      { ALT: () => this.test(this.SUBRULE1(this.word)) },
    ]),
  );

  private readonly word = this.RULE('word', (): WordNode => {
    const parts: WordNode[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: t.Dot, DEF: () => parts.push(this.SUBRULE(this.atom)) });
    return joinOf(parts);
  });

  private readonly atom = this.RULE('atom', (): WordNode =>
    this.OR<WordNode>([
      { ALT: () => ({ kind: 'text', text: this.CONSUME(t.Integer).image }) },
      { ALT: () => this.quoted() },
      { ALT: () => this.SUBRULE(this.call) },
      { ALT: () => this.SUBRULE(this.filledIn) },
    ]),
  );

  private readonly call = this.RULE('call', (): CallNode => {
    const name = this.CONSUME(t.Name).image;
    this.CONSUME(t.LeftParen);
    const argument = this.nested(() => this.SUBRULE(this.word));
    this.CONSUME(t.RightParen);
    return { kind: 'call', name, argument };
  });

  readonly string = this.RULE('string', (): WordNode => {
    const parts: WordNode[] = [];
    this.MANY(() => parts.push(this.stringPart()));
    return this.ACTION(() => stringOf(parts));
  });

  private readonly filledIn = this.RULE('filledIn', (): WordNode =>
    this.OR<WordNode>([
      { ALT: () => ({ kind: 'variable', name: this.CONSUME(t.Variable).image.slice(2, -1) }) },
      { ALT: () => ({ kind: 'capture', number: Number(this.CONSUME(t.Capture).image.slice(1)) }) },
      { ALT: () => this.bracedCall() },
    ]),
  );

  private negation(): ConditionNode {
    this.CONSUME(t.Not);
    return { kind: 'not', operand: this.nested(() => this.SUBRULE(this.factor)) };
  }

  private group(): ConditionNode {
    this.CONSUME(t.LeftParen);
    const inner = this.nested(() => this.SUBRULE(this.condition));
    this.CONSUME(t.RightParen);
    return inner;
  }

  private test(left: WordNode): ConditionNode {
    return this.OR1<ConditionNode>([
      {
        ALT: () => ({
          kind: 'comparison',
          left,
          operator: this.CONSUME(t.Comparison).image,
          right: this.SUBRULE2(this.word),
        }),
      },
      {
        ALT: () => ({
          kind: 'binary',
          left,
          operator: this.CONSUME(t.BinaryOperator).image,
          right: this.SUBRULE3(this.word),
        }),
      },
      { ALT: () => this.match(left) },
      { ALT: () => this.membership(left) },
    ]);
  }

  private match(subject: WordNode): ConditionNode {
    const isNegated = this.CONSUME(t.Match).image === '!~';
    const match: ConditionNode = { kind: 'match', subject, ...readPattern(this.CONSUME(t.Pattern).image) };
    return isNegated ? { kind: 'not', operand: match } : match;
  }

  private membership(subject: WordNode): ConditionNode {
    this.CONSUME(t.In);
    return this.OR2<ConditionNode>([
      { ALT: () => ({ kind: 'in', subject, list: this.list() }) },
      { ALT: () => ({ kind: 'in-call', subject, call: this.SUBRULE(this.call) }) },
    ]);
  }

  private list(): WordNode[] {
    const words: WordNode[] = [];
    this.CONSUME(t.LeftBrace);
    this.AT_LEAST_ONE_SEP({ SEP: t.Comma, DEF: () => words.push(this.SUBRULE4(this.word)) });
    this.CONSUME(t.RightBrace);
    return words;
  }

  private quoted(): WordNode {
    this.CONSUME(t.Quote);
    const content = this.SUBRULE(this.string);
    this.CONSUME(t.Close);
    return content;
  }

  private stringPart(): WordNode {
    return this.OR<WordNode>([
      { ALT: () => ({ kind: 'text', text: this.CONSUME(t.Text).image }) },
      { ALT: () => ({ kind: 'text', text: readEscape(this.CONSUME(t.Escape).image) }) },
      { ALT: () => this.SUBRULE(this.filledIn) },
    ]);
  }

  private bracedCall(): CallNode {
    const open = this.CONSUME(t.CallOpen);
    const argument = this.nested(() => this.SUBRULE(this.string));
    const close = this.CONSUME(t.Close);
    this.ACTION(() => {
      const isEmpty = close.startOffset === open.startOffset + open.image.length;
      if (isEmpty) throw new ExpressionSyntaxError(`"${open.image}}" has no argument`);
    });
    return { kind: 'call', name: open.image.slice(2, -1), argument };
  }

  /** Every cycle in the grammar passes through here, so no text can overflow the stack. */
  private nested<T>(parse: () => T): T {
    if (++this.depth > MAX_DEPTH) throw new ExpressionSyntaxError(`it is nested more than ${MAX_DEPTH} deep`);
    const node = parse();
    this.depth--;
    return node;
  }
}
