import type { Bytes } from '../../text/bytes.ts';
import type { Table } from '../../text/table.ts';

/** Room for some 150,000 entries of a table. */
export const MAX_PAGE_BYTES = 32 * 1024 * 1024;

export type Method = 'GET' | 'HEAD';

/** What one side said. */
export interface Answer {
  readonly status: number;
  /** With `Date`, and with `Content-Length` where it is known. */
  readonly headers: Table;
  /** The content, unpacked, of a GET that succeeded. */
  readonly page: Bytes | undefined;
}

/** One side gave no answer that can be compared. */
export class NoAnswer extends Error {}
