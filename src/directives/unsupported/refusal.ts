/** What an unsupported directive guards or runs is refused, never served as a plain file. */
import { formatPlace } from '../../config/diagnostic.ts';
import { type DirectiveContext, displayName, type Statement } from '../../config/directive.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import type { Bytes } from '../../text/bytes.ts';

/** What an unsupported directive does here, in place of its work. It gets the words of its line. */
export type Effect = (words: readonly Bytes[], context: DirectiveContext) => void;

/** By the name of the directive. */
export type Effects = Readonly<Record<string, Effect>>;

/** No more than one argument is ever shown: later ones may hold a password. */
export const labelOf = ({ name }: Statement, firstWord?: Bytes): Bytes =>
  firstWord === undefined ? displayName(name) : `${name} ${firstWord}`;

export const cite = (statement: Statement): Bytes => `${labelOf(statement)} at ${formatPlace(statement.place)}`;

export function refuse(request: Request, need: Bytes): Status {
  return request.fail(501, 'htindex', `${request.uri} is refused: it needs ${need}, which is not supported`);
}

/** Tells the operator, at start, that `what` will be refused. */
export function announce(context: DirectiveContext, what: string, firstWord?: Bytes): void {
  context.warn('refused', `${labelOf(context.statement, firstWord)} is not supported, so ${what}`);
}
