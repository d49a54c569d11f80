/** Bounds on the work for one response, which pages that include one another could otherwise multiply without end. */
import type { Exchange } from '../../request/exchange.ts';
import type { Bytes } from '../../text/bytes.ts';

/** Ends the page, and each page that has included it. */
export class LimitExceeded extends Error {}

/** For one element as it is written, and for one value. */
export const MAX_TEXT_BYTES = 1024 * 1024;

const LIMITS = {
  'elements and attributes': 200_000,
  'files and programs': 4096,
  'new variables': 1000,
  'bytes of computed text': 32 * 1024 * 1024,
};

export function checkLength(length: number): void {
  if (length > MAX_TEXT_BYTES) throw new LimitExceeded(`an element or a value is longer than ${MAX_TEXT_BYTES} bytes`);
}

export class Budget {
  private readonly left = { ...LIMITS };
  private exceeded: LimitExceeded | undefined;

  static of(exchange: Exchange): Budget {
    return exchange.once('budget of server-side includes', () => new Budget());
  }

  spend(resource: keyof typeof LIMITS, amount = 1): void {
    if ((this.left[resource] -= amount) < 0)
      this.exceeded ??= new LimitExceeded(`the response needs more than ${LIMITS[resource]} ${resource}`);
    if (this.exceeded) throw this.exceeded;
  }

  /** Returns `text`, once it is paid for. */
  afford(text: Bytes): Bytes {
    checkLength(text.length);
    this.spend('bytes of computed text', text.length);
    return text;
  }
}
