/** The ids of `%L`, which tie a line of an access log to lines of the error log. */
import { randomBytes } from 'node:crypto';
import type { Connection, Exchange } from '../../request/exchange.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';

const ids = new WeakMap<Exchange | Connection, Bytes>();

const newId = (): Bytes => randomBytes(8).toString('base64').replace(/=+$/, '');

/** Undefined until something is written to the error log for it. */
export const logIdOf = (subject: Exchange | Connection): Bytes | undefined => ids.get(subject);

export function assignLogIds({ exchange, first }: Request): void {
  if (!ids.has(exchange.connection)) ids.set(exchange.connection, newId());
  if (!ids.has(exchange)) ids.set(exchange, first.env.get('UNIQUE_ID') ?? newId());
}
