import { DirectiveError } from '../../config/diagnostic.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Condition, ExpressionOrigin, StringExpression } from './types.ts';

export type { Condition, StringExpression } from './types.ts';

const unsupported = ({ scope }: ExpressionOrigin): DirectiveError =>
  new DirectiveError(`expressions are not supported${scope.htaccess ? ' in .htaccess' : ''}`);

/** Compiles text in which `%{...}` and `$1` are filled in for each request. Throws a `DirectiveError`. */
export function stringExpression(text: Bytes, origin: ExpressionOrigin): StringExpression {
  if (/%\{|\$\d/.test(text)) throw unsupported(origin);
  const literal = text.replace(/\\(.)/gs, '$1');
  return () => literal;
}

/** Compiles an expression that is true or false. Throws a `DirectiveError`. */
export function conditionExpression(_text: Bytes, origin: ExpressionOrigin): Condition {
  throw unsupported(origin);
}
