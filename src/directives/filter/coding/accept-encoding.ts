import type { Request } from '../../../request/request.ts';
import { type Bytes, lowerCase, trim } from '../../../text/bytes.ts';

/** `q=0` to `q=0.000`, spelled just so, and only as the first parameter. */
const REFUSAL = /^[ \t]*q=0(\.0{0,3})?$/;

const IGNORED = 'accept-encoding-ignored';

/** Makes the compressing filters act as if the client had sent no `Accept-Encoding`. */
export const ignoreAcceptEncoding = (request: Request): void => request.notes.set(IGNORED, '');

/**
 * Whether the `Accept-Encoding` header names `coding`. The compressing filters read it more crudely than negotiation
 * does: `*` and `x-gzip` do not count, any quality above zero is a yes, and an empty element ends the list.
 */
export function acceptsCoding({ headersIn, notes }: Request, coding: Bytes): boolean {
  const header = notes.has(IGNORED) ? undefined : headersIn.get('Accept-Encoding');
  for (const element of header?.split(',') ?? []) {
    const [written = '', parameter = ''] = element.split(';', 2);
    const names = lowerCase(trim(written)).split(/[ \t]+/);
    if (names[0] === '') return false;
    if (names.includes(coding)) return names.at(-1) !== coding || !REFUSAL.test(parameter);
  }
  return false;
}
