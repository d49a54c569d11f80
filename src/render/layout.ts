import type { Entries, Entry } from '../listing/model.ts';
import { type Bytes, toBuffer } from '../text/bytes.ts';

/** Small enough for V8's young generation: a larger string gets pages of its own from the system. */
const ROWS_PER_PIECE = 250;

/** One form of a listing, a row at a time. */
export interface Layout {
  readonly start: Bytes;
  readonly row: (entry: Entry, index: number) => Bytes;
  readonly end: Bytes;
}

function renderRows(entries: Entries, from: number, row: Layout['row']): Bytes {
  const end = Math.min(from + ROWS_PER_PIECE, entries.length);
  let rows = '';
  for (let index = from; index < end; index++) {
    const entry = entries.at(index);
    if (entry) rows += row(entry, index);
  }
  return rows;
}

/** In pieces, so that a large listing is never one huge string, and its caller can pause. */
export function* renderPieces(entries: Entries, { start, row, end }: Layout): Generator<Buffer> {
  let piece = start;
  for (let from = 0; from < entries.length; from += ROWS_PER_PIECE) {
    if (from > 0) yield toBuffer(piece);
    piece = (from > 0 ? '' : piece) + renderRows(entries, from, row);
  }
  yield toBuffer(piece + end);
}
