import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Scanned } from '../../listing/cache.ts';
import type { Listing } from '../../listing/model.ts';
import { type Layout, renderPieces } from '../../render/layout.ts';
import { type Body, bufferBody, concatBodies } from '../../request/body.ts';

const PIECES_PER_TURN = 8;

async function render(listing: Listing, layout: Layout): Promise<Body> {
  const pieces: Body[] = [];
  for (const piece of renderPieces(listing.entries, layout)) {
    if (pieces.push(bufferBody(piece)) % PIECES_PER_TURN === 0) await nextTurn();
  }
  return concatBodies(pieces);
}

/** Everyone who shares the scan shares the bytes too, so `layoutFor` must depend on nothing but the listing. */
export const renderOnce = (scanned: Scanned, layoutFor: (listing: Listing) => Layout): Promise<Body> =>
  scanned.body(layoutFor, () => render(scanned.listing, layoutFor(scanned.listing)));
