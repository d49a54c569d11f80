import type { DirectiveContext } from '../../config/directive.ts';
import type { Bytes } from '../../text/bytes.ts';
import { conditionExpression } from '../expression/index.ts';
import { grantIf, type Test } from './rules.ts';

export function requireExpression(rawArgs: Bytes, context: DirectiveContext): Test {
  const holds = conditionExpression(rawArgs, context);
  return (request) => grantIf(holds(request));
}
