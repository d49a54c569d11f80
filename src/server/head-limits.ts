/** `LimitRequestLine`, `LimitRequestFields` and `LimitRequestFieldSize`. A head is read before its host is known. */
import { type Config, serversOf } from '../config/config.ts';
import { DEFAULT_LIMITS, type RequestLimits, requestLimits } from '../directives/core/request-limits.ts';
import type { Connection, Flaw } from '../request/exchange.ts';
import type { Site } from '../request/site.ts';
import type { Bytes } from '../text/bytes.ts';

/** Apache would hold a hundred for each client, but has far fewer clients at a time. */
const FULL_FIELDS_IN_A_HEAD = 6;
const MAX_HEAD_BYTES = 16 * 1024 * 1024;

export const LINE_TOO_LONG: Flaw = { status: 414, reason: 'the request line is too long (LimitRequestLine)' };

export const headLimitsOf = (site: Site, connection: Connection): RequestLimits =>
  site.hosts.at(connection).defaultServer.settings.of(requestLimits);

/** The most that `measure` gives for any server, and no less than it does by default. */
export const largestLimit = (config: Config, measure: (limits: RequestLimits) => number): number =>
  serversOf(config).reduce(
    (most, { settings }) => Math.max(most, measure(settings.of(requestLimits))),
    measure(DEFAULT_LIMITS),
  );

/** How much of one head Node's parsers may hold. */
export const maxHeadBytes = (config: Config): number =>
  largestLimit(config, ({ maxLineBytes, maxFieldBytes }) =>
    Math.min(maxLineBytes + FULL_FIELDS_IN_A_HEAD * maxFieldBytes, MAX_HEAD_BYTES),
  );

/** `fields` has repeated headers joined, and `maxBytes` applies to each as HTTP/1 writes it. */
export function findFieldFlaw(
  fields: Iterable<readonly [Bytes, Bytes]>,
  maxBytes: number,
  status: Flaw['status'],
): Flaw | undefined {
  for (const [name, value] of fields) {
    if (name.length + ': '.length + value.length > maxBytes)
      return { status, reason: `the header ${name.slice(0, 80)} is too long (LimitRequestFieldSize)` };
  }
  return undefined;
}

export const tooManyFields = (status: Flaw['status']): Flaw => ({
  status,
  reason: 'the request has too many headers (LimitRequestFields)',
});
