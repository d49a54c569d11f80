/** Transparent negotiation (RFC 2295): what the client's `Negotiate` header lets the server do. */
import { lowerCase } from '../../text/bytes.ts';
import type { Table } from '../../text/table.ts';
import { type Algorithm, byElimination, byOverallQuality } from './choose.ts';

export interface Mandate {
  /** Whether the client can choose from a list, and so gets one with every answer. */
  readonly takesList: boolean;
  /** Undefined if the server must not choose. */
  readonly algorithm: Algorithm | undefined;
}

export const SERVER_CHOOSES: Mandate = { takesList: false, algorithm: byElimination };

export function mandateOf(headers: Table): Mandate {
  const header = headers.get('Negotiate');
  // Old versions of Lynx sent this without meaning it.
  if (header === undefined || (header === 'trans' && headers.get('User-Agent')?.startsWith('Lynx')))
    return SERVER_CHOOSES;
  const words = lowerCase(header).split(/[, \t]+/);
  const allowsAny = words.some((text) => text.startsWith('*'));
  return {
    takesList: words.some((text) => /^(trans$|vlist$|guess-small$|[\d*])/.test(text)),
    algorithm: words.includes('1.0') ? byOverallQuality : allowsAny ? byElimination : undefined,
  };
}
