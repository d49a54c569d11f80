/** Apache's expression language. An expression is compiled once, to a closure that each request calls. */
import { DirectiveError } from '../../config/diagnostic.ts';
import { parseCondition, parseString } from '../../parser/expression/parse.ts';
import { ExpressionSyntaxError } from '../../parser/expression/tree.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { compileCondition } from './conditions.ts';
import { EvaluationError, type Run } from './run.ts';
import type { Condition, Evaluation, ExpressionOrigin, StringExpression } from './types.ts';
import { compileWord } from './words.ts';

export type { Condition, Evaluation, StringExpression } from './types.ts';

function parseWith<T>(parse: (text: Bytes) => T, text: Bytes): T {
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof ExpressionSyntaxError)) throw error;
    throw new DirectiveError(`"${text}" is not an expression: ${error.message}`, {
      code: 'invalid-expression',
      word: text,
    });
  }
}

/** Undefined if the expression has no value for this request. */
function evaluate<T>(
  compiled: (run: Run) => T,
  request: Request,
  vary: Bytes[],
  evaluation: Evaluation = {},
): T | undefined {
  const run: Run = { request, captures: evaluation.captures, vary };
  try {
    const result = compiled(run);
    evaluation.captures = run.captures;
    return result;
  } catch (error) {
    if (!(error instanceof EvaluationError)) throw error;
    request.log('error', 'core', `an expression has no value: ${error.message}`);
    evaluation.failed = true;
    return undefined;
  }
}

/** Compiles text in which `%{...}` and `$1` are filled in for each request. Throws a `DirectiveError`. */
export function stringExpression(text: Bytes, origin: ExpressionOrigin): StringExpression {
  const value = compileWord(parseWith(parseString, text), { origin, variables: new Set() });
  return (request, evaluation) => evaluate(value, request, evaluation?.vary ?? [], evaluation) ?? '';
}

/** Like `conditionExpression`, and also gives the variables that it names, in capitals. */
export function analyseCondition(
  text: Bytes,
  origin: ExpressionOrigin,
): { holds: Condition; variables: ReadonlySet<Bytes> } {
  const variables = new Set<Bytes>();
  const test = compileCondition(parseWith(parseCondition, text), { origin, variables });
  const holds: Condition = (request, evaluation) => {
    const vary = evaluation?.vary ?? [];
    const result = evaluate(test, request, vary, evaluation);
    if (result !== undefined && !evaluation?.vary && vary.length > 0)
      request.headersOut.append('Vary', vary.join(', '));
    return result ?? false;
  };
  return { holds, variables };
}

/** Compiles an expression that is true or false. Throws a `DirectiveError`. */
export const conditionExpression = (text: Bytes, origin: ExpressionOrigin): Condition =>
  analyseCondition(text, origin).holds;
