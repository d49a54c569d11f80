import { listDirectory } from '../../listing/cache.ts';
import type { Entry, Listing, View } from '../../listing/model.ts';
import { settle } from '../../request/exchange.ts';
import { Request } from '../../request/request.ts';
import { resolve } from '../../request/resolve.ts';
import { guard } from '../../request/run.ts';
import { escapePath } from '../../text/escape.ts';
import { withSlash } from '../../text/path.ts';
import { getsListing } from './handler.ts';

/** A directory's resolved request, and what its client may see there. */
export interface Folder {
  readonly request: Request;
  readonly listing: Listing;
}

/** Not a sub-request: those skip some rules, and cannot nest as deep as folders do. */
function requestFor({ first }: Request, uri: string): Request | undefined {
  const request = new Request(first, escapePath(uri), first.env);
  return resolve(request) === undefined && getsListing(request) && guard(request) === undefined ? request : undefined;
}

/**
 * What the same client would get by following `entry`. Undefined if that is not a listing: a tree must not show what
 * an index file or `Options -Indexes` hides.
 */
export async function openSubfolder(parent: Request, entry: Entry, view: View): Promise<Folder | undefined> {
  const request = await settle(() => requestFor(parent, withSlash(parent.uri) + entry.name));
  const scanned = request && (await listDirectory(request, view));
  return request && typeof scanned === 'object' ? { request, listing: scanned.listing } : undefined;
}
