/** The syntax tree of an expression. Names are as they were written, and not yet known to exist. */
import type { Bytes } from '../../text/bytes.ts';

export type WordNode =
  | { readonly kind: 'text'; readonly text: Bytes }
  | { readonly kind: 'variable'; readonly name: Bytes }
  | { readonly kind: 'capture'; readonly number: number }
  | CallNode
  | { readonly kind: 'join'; readonly parts: readonly WordNode[] };

export interface CallNode {
  readonly kind: 'call';
  readonly name: Bytes;
  readonly argument: WordNode;
}

export interface MatchNode {
  readonly kind: 'match';
  readonly subject: WordNode;
  readonly pattern: Bytes;
  readonly ignoreCase: boolean;
}

export type ConditionNode =
  | { readonly kind: 'constant'; readonly value: boolean }
  | { readonly kind: 'not'; readonly operand: ConditionNode }
  | { readonly kind: 'all' | 'any'; readonly operands: readonly ConditionNode[] }
  | { readonly kind: 'unary'; readonly operator: Bytes; readonly operand: WordNode }
  | {
      readonly kind: 'comparison' | 'binary';
      readonly operator: Bytes;
      readonly left: WordNode;
      readonly right: WordNode;
    }
  | { readonly kind: 'in'; readonly subject: WordNode; readonly list: readonly WordNode[] }
  | { readonly kind: 'in-call'; readonly subject: WordNode; readonly call: CallNode }
  | MatchNode;

export class ExpressionSyntaxError extends Error {}
