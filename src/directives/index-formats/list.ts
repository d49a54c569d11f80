import { listDirectory, Scanned } from '../../listing/cache.ts';
import { type Listing, unpack, type UnpackedListing } from '../../listing/model.ts';
import { indexSettings } from '../../listing/settings.ts';
import { sortEntries } from '../../listing/sort.ts';
import { dataViewOf } from '../../listing/view.ts';
import { ownDate } from '../../render/formats/facts.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';

async function sortByOwnDates(listing: UnpackedListing): Promise<Listing> {
  const parent = listing.entries.filter(({ kind }) => kind === 'parent');
  const others = listing.entries.slice(parent.length).map((entry) => ({ ...entry, modified: ownDate(entry) }));
  return { ...listing, entries: parent.concat(await sortEntries(others, listing.view)) };
}

/** The entries of the HTML listing. These forms show a folder's own date, and so must sort by it. */
export async function listAsData(request: Request): Promise<Scanned | Status> {
  const view = dataViewOf(request.settings.of(indexSettings), request.query);
  const scanned = await listDirectory(request, view);
  if (typeof scanned === 'number' || view.column !== 'M') return scanned;
  const listing = unpack(scanned.listing);
  const isInOrder = listing.entries.every((entry) => (entry.modified ?? 0) === ownDate(entry));
  return isInOrder ? scanned : new Scanned(await sortByOwnDates(listing));
}
