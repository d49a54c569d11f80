/** Lets a caller watch the rules at work. */
import type { Place } from '../../config/diagnostic.ts';
import type { Exchange } from '../../request/exchange.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';

export interface RewriteStep {
  /** A rule's pattern is tried first, then its conditions. If all hold, `result` has the new path and query. */
  readonly kind: 'pattern' | 'condition' | 'result';
  readonly request: Request;
  readonly place: Place;
  /** What was tested, or the result. */
  readonly text: Bytes;
  readonly holds: boolean;
}

/** For an exchange, who is told of each step. Steps come again when the pipeline has waited and starts anew. */
export const rewriteObservers = new WeakMap<Exchange, (step: RewriteStep) => void>();
