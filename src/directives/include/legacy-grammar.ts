/** The conditions of Apache 2.2, for `SSILegacyExprParser`. */
import type { Bytes } from '../../text/bytes.ts';
import { ElementError } from './page.ts';

const COMPARISONS = ['=', '==', '!=', '<', '<=', '>', '>='] as const;
export type Comparison = (typeof COMPARISONS)[number];

export type LegacyCondition =
  | { readonly kind: 'constant'; readonly value: boolean }
  | { readonly kind: 'filled' | 'accessible'; readonly text: Bytes }
  | { readonly kind: 'compare'; readonly operator: Comparison; readonly left: Bytes; readonly right: Bytes }
  | { readonly kind: 'match'; readonly text: Bytes; readonly pattern: Bytes }
  | { readonly kind: 'not'; readonly operand: LegacyCondition }
  | { readonly kind: '&&' | '||'; readonly left: LegacyCondition; readonly right: LegacyCondition };

interface Token {
  readonly kind: 'operator' | 'string' | 'regex';
  readonly text: Bytes;
}

/** Keeps the recursion shallow. */
const MAX_TOKENS = 1000;
const MAX_BYTES = 64 * 1024;

const OPERATOR = /[=!<>]=?|&&|\|\||[()]|-A/y;
const WORD = /(?:\\.?|(?!&&|\|\|)[^\t-\r ()=!<>])+/sy;
const DELIMITED = /(['/])((?:\\.?|(?!\1)[^\\])*)(\1?)/sy;
const SPACE = /[\t-\r ]*/y;

/** A backslash is dropped everywhere, even in a regular expression. */
const unescape = (text: Bytes): Bytes => text.replace(/\\(.?)/gs, '$1');

function tokenize(source: Bytes): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(source);
    at += match?.[0].length ?? 0;
    return match;
  };
  const next = (): Token => {
    const operator = take(OPERATOR);
    if (operator) return { kind: 'operator', text: operator[0] };
    const isPath = source[at] === '/' && tokens.at(-1)?.text === '-A';
    const [, opening, content = '', closing] = (isPath ? null : take(DELIMITED)) ?? [];
    if (opening === undefined) return { kind: 'string', text: unescape(take(WORD)?.[0] ?? '') };
    // What is never closed counts as empty.
    return { kind: opening === '/' ? 'regex' : 'string', text: closing ? unescape(content) : '' };
  };
  for (take(SPACE); at < source.length; take(SPACE)) tokens.push(next());
  return tokens;
}

class Parser {
  private at = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  parse(): LegacyCondition {
    const condition = this.tokens.length === 0 ? constant(false) : this.chain();
    if (this.at < this.tokens.length) throw this.unexpected();
    return condition;
  }

  /** `&&` and `||` bind alike, and from the right. */
  private chain(): LegacyCondition {
    const left = this.comparison();
    const kind = this.take('&&', '||');
    return kind ? { kind, left, right: this.chain() } : left;
  }

  private comparison(): LegacyCondition {
    const left = this.operand();
    if (left.kind !== 'filled') return left;
    const operator = this.take(...COMPARISONS);
    if (!operator) return left;
    const token = this.tokens[this.at];
    if (token?.kind !== 'regex' || /[<>]/.test(operator))
      return { kind: 'compare', operator, left: left.text, right: this.string() };
    this.at++;
    const match: LegacyCondition = { kind: 'match', text: left.text, pattern: token.text };
    return operator === '!=' ? { kind: 'not', operand: match } : match;
  }

  /** Apache takes a `!` with nothing after it for false, and `()` for true. */
  private operand(): LegacyCondition {
    if (this.take('!')) return this.atGroupEnd ? constant(false) : { kind: 'not', operand: this.operand() };
    if (this.take('-A')) return { kind: 'accessible', text: this.string() };
    if (!this.take('(')) return { kind: 'filled', text: this.string() };
    const inner = this.atGroupEnd ? constant(true) : this.chain();
    if (!this.take(')')) throw this.unexpected();
    // A group is a truth, and no longer a string that could be compared.
    return { kind: '&&', left: inner, right: constant(true) };
  }

  /** Strings in a row are one, with a space between them. */
  private string(): Bytes {
    let text: Bytes | undefined;
    for (let token = this.tokens[this.at]; token?.kind === 'string'; token = this.tokens[++this.at])
      text = text ? `${text} ${token.text}` : token.text;
    if (text === undefined) throw this.unexpected();
    return text;
  }

  private get atGroupEnd(): boolean {
    const token = this.tokens[this.at];
    return !token || (token.kind === 'operator' && token.text === ')');
  }

  private take<const T extends string>(...operators: T[]): T | undefined {
    const token = this.tokens[this.at];
    const found = operators.find((operator) => token?.kind === 'operator' && token.text === operator);
    if (found) this.at++;
    return found;
  }

  private unexpected(): ElementError {
    const token = this.tokens[this.at];
    return new ElementError(token ? `"${token.text}" is out of place in a condition` : 'a condition ends too soon');
  }
}

const constant = (value: boolean): LegacyCondition => ({ kind: 'constant', value });

/** Throws an `ElementError`. */
export function parseLegacyCondition(source: Bytes): LegacyCondition {
  const tokens = source.length > MAX_BYTES ? undefined : tokenize(source);
  if (!tokens || tokens.length > MAX_TOKENS) throw new ElementError('a condition is too long');
  return new Parser(tokens).parse();
}
