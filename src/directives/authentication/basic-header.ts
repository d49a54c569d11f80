/** The `Authorization` header of Basic authentication. */
import { type Bytes, fromBuffer, splitOnce, toBuffer } from '../../text/bytes.ts';
import type { Credentials } from './providers.ts';

/** Apache stops at the first character that is not base64, and at the first NUL of the result. */
export function parseBasicHeader(header: Bytes | undefined): Credentials | undefined {
  const encoded = /^Basic(?: [ \t]*([a-z0-9+/]*)|$)/i.exec(header ?? '');
  if (!encoded) return undefined;
  const [decoded] = splitOnce(fromBuffer(Buffer.from(encoded[1] ?? '', 'base64')), '\0');
  const [user, password = ''] = splitOnce(decoded, ':');
  return { user, password };
}

export const formatBasicHeader = ({ user, password }: Credentials): Bytes =>
  `Basic ${toBuffer(`${user}:${password}`).toString('base64')}`;
