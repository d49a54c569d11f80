/** Text to the tree of an expression. Both functions throw an `ExpressionSyntaxError`. */
import type { Lexer } from 'chevrotain';
import type { Bytes } from '../../text/bytes.ts';
import { ExpressionParser } from './grammar.ts';
import { createLexer } from './tokens.ts';
import { type ConditionNode, ExpressionSyntaxError, type WordNode } from './tree.ts';

const EXCERPT_LENGTH = 40;

/** Built on first use: analysing the grammar takes time, and most configurations have no expression. */
let tools: { readonly lexer: Lexer; readonly parser: ExpressionParser } | undefined;

/** The end of the text has no offset. */
function unexpected(text: Bytes, offset: number): ExpressionSyntaxError {
  return new ExpressionSyntaxError(
    offset >= 0 ? `it cannot be read from "${text.slice(offset, offset + EXCERPT_LENGTH)}" on` : 'it ends too soon',
  );
}

function parse<T>(text: Bytes, mode: 'condition' | 'string', rule: (parser: ExpressionParser) => T): T {
  const { lexer, parser } = (tools ??= { lexer: createLexer(), parser: new ExpressionParser() });
  const { tokens, errors } = lexer.tokenize(text, mode);
  if (errors[0]) throw unexpected(text, errors[0].offset);
  parser.input = tokens;
  const tree = rule(parser);
  if (parser.errors[0]) throw unexpected(text, parser.errors[0].token.startOffset);
  return tree;
}

export const parseCondition = (text: Bytes): ConditionNode => parse(text, 'condition', (parser) => parser.condition());

export const parseString = (text: Bytes): WordNode =>
  /[\\\n%$]/.test(text) ? parse(text, 'string', (parser) => parser.string()) : { kind: 'text', text };
