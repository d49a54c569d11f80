import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import type { Bytes } from '../../text/bytes.ts';

/** `[N]` and look-aheads multiply one another, so their counts alone do not bound the work. */
const TIME_LIMIT_MS = 2000;

export type Captures = readonly (Bytes | undefined)[];

/** Ends a request from within a rule. The engine logs the message with the rule's place. */
export class Refusal extends Error {
  constructor(
    readonly status: Status,
    message: Bytes,
  ) {
    super(message);
  }
}

/** For each request that waits for a look-ahead, when its time is up. */
const deadlines = new WeakMap<Request, number>();

const deadlineAbove = ({ main }: Request): number | undefined => main && (deadlines.get(main) ?? deadlineAbove(main));

/** One request's way through one list of rules. The path so far is in `request.filename`. */
export class Pass {
  /** `$0` to `$9`. */
  ruleCaptures: Captures = [];
  /** `%0` to `%9`. */
  conditionCaptures: Captures = [];
  /** The request headers that the current condition has read. */
  headersRead: Bytes[] = [];
  private deadline: number | undefined;

  constructor(
    readonly request: Request,
    /** With a trailing slash. Undefined for the rules of a server. */
    readonly directory: Bytes | undefined,
  ) {}

  /** To be called before work that can repeat. Returns the deadline. */
  checkTime(): number {
    this.deadline ??= deadlineAbove(this.request) ?? performance.now() + TIME_LIMIT_MS;
    if (performance.now() > this.deadline) throw new Refusal(500, `rewriting took more than ${TIME_LIMIT_MS} ms`);
    return this.deadline;
  }

  /** Makes a sub-request, unless this already is one for the same URL, which would ask again without end. */
  lookAhead(lookUp: (main: Request, target: Bytes) => Request, target: Bytes): Request | undefined {
    const { request } = this;
    if (request.main?.uri === request.uri) return undefined;
    deadlines.set(request, this.checkTime());
    try {
      return lookUp(request, target);
    } finally {
      deadlines.delete(request);
    }
  }
}
