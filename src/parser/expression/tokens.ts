import { createToken, type ITokenConfig, Lexer, type TokenType } from 'chevrotain';
import { skipValidations } from '../validation.ts';

const token = (name: string, pattern: RegExp, more?: Partial<ITokenConfig>): TokenType =>
  createToken({ name, pattern, line_breaks: false, ...more });

export const Quote = token('Quote', Lexer.NA);
export const Close = token('Close', Lexer.NA);
export const Text = token('Text', Lexer.NA);

export const Variable = token('Variable', /%\{[a-z]\w*\}/i);
export const CallOpen = token('CallOpen', /%\{[a-z]\w*:/i, { push_mode: 'argument' });
export const Capture = token('Capture', /\$\d/);
export const Escape = token('Escape', /\\(?:\d+|[^])/);

/** Nothing escapes the delimiter: a pattern with a slash needs the `m#...#` form. */
export const Pattern = token('Pattern', /(?:\/[^/]*\/|m(?!_\w)([/#$%^,;:_?|\-!.'"])[^]*?\1)i?/);
export const Match = token('Match', /[=!]~/);
export const Comparison = token('Comparison', /==?|!=|[<>]=?|-?(?:eq|ne|lt|le|gt|ge)\b/);
export const In = token('In', /-?in\b/);
export const And = token('And', /&&|and\b/);
export const Or = token('Or', /\|\||or\b/);
export const Not = token('Not', /!|not\b/);
export const Constant = token('Constant', /(?:true|false)\b/);
export const BinaryOperator = token('BinaryOperator', /-[a-z_]\w+/i);
export const UnaryOperator = token('UnaryOperator', /-[a-z_]/i);
export const Integer = token('Integer', /-?\d+/);
export const Name = token('Name', /[a-z]\w*/i);
export const Dot = token('Dot', /\./);
export const Comma = token('Comma', /,/);
export const LeftParen = token('LeftParen', /\(/);
export const RightParen = token('RightParen', /\)/);
export const LeftBrace = token('LeftBrace', /\{/);
export const RightBrace = token('RightBrace', /\}/);

const FILLED_IN = [Variable, CallOpen, Capture];

const close = (name: string, pattern: RegExp): TokenType => token(name, pattern, { pop_mode: true, categories: Close });

/** The tokens inside a string whose plain text is `plain`. A `%` or `$` that starts nothing stands for itself. */
function stringMode(name: string, plain: RegExp): TokenType[] {
  const text = token(`${name}Text`, new RegExp(`${plain.source}|%(?!\\{)|\\$`), { categories: Text });
  return [...FILLED_IN, Escape, text];
}

const MODES = {
  condition: [
    token('Blank', /[ \t\n]+/, { group: Lexer.SKIPPED }),
    token('SingleQuote', /'/, { push_mode: 'single', categories: Quote }),
    token('DoubleQuote', /"/, { push_mode: 'double', categories: Quote }),
    ...FILLED_IN,
    ...[Pattern, Match, Comparison, In, And, Or, Not, Constant, BinaryOperator, UnaryOperator, Integer, Name],
    ...[Dot, Comma, LeftParen, RightParen, LeftBrace, RightBrace],
  ],
  single: [close('SingleClose', /'/), ...stringMode('Single', /[^\\\n%$']+/)],
  double: [close('DoubleClose', /"/), ...stringMode('Double', /[^\\\n%$"]+/)],
  // Apache takes no quote of either kind in `%{name:argument}`.
  argument: [close('CallClose', /\}/), ...stringMode('Argument', /[^\\\n%$}'"]+/)],
  string: stringMode('String', /[^\\\n%$]+/),
};

export const TOKENS = [...new Set([Quote, Close, Text, ...Object.values(MODES).flat()])];

export const createLexer = (): Lexer =>
  new Lexer(
    { modes: MODES, defaultMode: 'condition' },
    { positionTracking: 'onlyOffset', safeMode: true, recoveryEnabled: false, skipValidations },
  );
