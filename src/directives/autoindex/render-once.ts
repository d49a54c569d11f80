import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Scanned } from '../../listing/cache.ts';
import type { Listing } from '../../listing/model.ts';
import { type Layout, renderPieces } from '../../render/layout.ts';
import { type Body, bufferBody, concatBodies, streamBody } from '../../request/body.ts';

const PIECES_PER_TURN = 5;
/** The page of a larger listing would be several times the size of its scan, and so is made as it is sent. */
const MAX_KEPT_ENTRIES = 25_000;

async function* renderInTurns(listing: Listing, layout: Layout): AsyncIterable<Buffer> {
  let count = 0;
  for (const piece of renderPieces(listing.entries, layout)) {
    yield piece;
    if (++count % PIECES_PER_TURN === 0) await nextTurn();
  }
}

async function renderWhole(listing: Listing, layout: Layout): Promise<Body> {
  const pieces: Body[] = [];
  for await (const piece of renderInTurns(listing, layout)) pieces.push(bufferBody(piece));
  return concatBodies(pieces);
}

/** Everyone who shares the scan shares the bytes too, so `layoutFor` must depend on nothing but the listing. */
export function renderOnce(scanned: Scanned, layoutFor: (listing: Listing) => Layout): Promise<Body> {
  const { listing } = scanned;
  if (listing.entries.length > MAX_KEPT_ENTRIES)
    return Promise.resolve(streamBody(renderInTurns(listing, layoutFor(listing))));
  return scanned.body(layoutFor, () => renderWhole(listing, layoutFor(listing)));
}
