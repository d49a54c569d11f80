import type { DirectiveContext } from '../../config/directive.ts';
import type { Bytes } from '../../text/bytes.ts';
import { analyseCondition, type Evaluation } from '../expression/index.ts';
import type { Test } from './rules.ts';

/** `Require expr`. The expression is the rest of the line, with or without double quotes around it. */
export function requireExpression(rawArgs: Bytes, context: DirectiveContext): Test {
  const { holds, variables } = analyseCondition(rawArgs.replace(/^"(.*)"$/s, '$1'), context);
  const readsUser = variables.has('REMOTE_USER');
  return (request) => {
    const evaluation: Evaluation = {};
    if (holds(request, evaluation)) return 'granted';
    if (evaluation.failed) return 'error';
    return readsUser && request.user === undefined ? 'needs-user' : 'denied';
  };
}
