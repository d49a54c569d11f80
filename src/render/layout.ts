import type { Entry } from '../listing/model.ts';
import { type Bytes, toBuffer } from '../text/bytes.ts';

/** Small enough for V8's young generation: a larger string gets pages of its own from the system. */
const ROWS_PER_PIECE = 250;

/** One form of a listing, a row at a time. */
export interface Layout {
  readonly start: Bytes;
  readonly row: (entry: Entry, index: number) => Bytes;
  readonly end: Bytes;
}

/** In pieces, so that a large listing is never one huge string, and its caller can pause. */
export function* renderPieces(entries: readonly Entry[], { start, row, end }: Layout): Generator<Buffer> {
  let piece = start;
  let index = 0;
  for (const entry of entries) {
    piece += row(entry, index);
    if (++index % ROWS_PER_PIECE !== 0) continue;
    yield toBuffer(piece);
    piece = '';
  }
  yield toBuffer(piece + end);
}
