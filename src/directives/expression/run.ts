import type { Request } from '../../request/request.ts';
import { type Bytes, equalsIgnoringCase } from '../../text/bytes.ts';
import type { Evaluation } from './types.ts';

/** Ends one evaluation, and not the request. */
export class EvaluationError extends Error {}

/** The state of one evaluation. */
export interface Run {
  readonly request: Request;
  captures: Evaluation['captures'];
  /** The request headers that the result depends on. */
  readonly vary: Bytes[];
}

export type Value = (run: Run) => Bytes;
export type Test = (run: Run) => boolean;

export function readHeader({ request, vary }: Run, name: Bytes): Bytes | undefined {
  // Every cache already tells hosts apart.
  if (!equalsIgnoringCase(name, 'Host')) vary.push(name);
  return request.headersIn.get(name);
}
