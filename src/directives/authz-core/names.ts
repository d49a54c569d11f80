import type { DirectiveContext } from '../../config/directive.ts';
import { splitWords } from '../../parser/words.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { stringExpression } from '../expression/index.ts';

/** The users or groups in a list. Apache cannot tell `""` from its end, so that name never matches. */
export function splitNames(text: Bytes): Bytes[] {
  const names = splitWords(text);
  return names.includes('') ? names.slice(0, names.indexOf('')) : names;
}

/** The names after `Require user` or `Require group`, which are an expression. */
export function nameList(rawArgs: Bytes, context: DirectiveContext): (request: Request) => readonly Bytes[] {
  const expression = stringExpression(rawArgs, context);
  let last = { text: '', names: [] as Bytes[] };
  return (request) => {
    const text = expression(request);
    if (text !== last.text) last = { text, names: splitNames(text) };
    return last.names;
  };
}
