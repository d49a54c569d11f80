/** Lets a caller watch the lines of a configuration at work on one exchange. */
import type { Place } from '../config/diagnostic.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Exchange } from './exchange.ts';
import type { Request } from './request.ts';

export interface Step {
  /**
   * - `pattern`, `condition`: a `RewriteRule` or a `RewriteCond` has tested `text`;
   * - `result`: the rule applies, and `text` is the new path and query;
   * - `alias`, `redirect`: `text` is where the URL leads;
   * - `access`: the line decides its module's verdict, which `text` names.
   */
  readonly kind: 'pattern' | 'condition' | 'result' | 'alias' | 'redirect' | 'access';
  readonly request: Request;
  readonly place: Place;
  readonly text: Bytes;
  readonly holds: boolean;
}

/**
 * Who is told of each step. Written as `observers.get(exchange)?.({ ... })`, a step is not even built when nobody
 * listens. Steps come again when the pipeline has waited and starts anew.
 */
export const observers = new WeakMap<Exchange, (step: Step) => void>();
