import { listDirectory } from '../../listing/cache.ts';
import { type Entry, unpack, type UnpackedListing, type View } from '../../listing/model.ts';
import { settle } from '../../request/exchange.ts';
import { receive } from '../../request/receive.ts';
import type { Request } from '../../request/request.ts';
import { resolve, runPhase } from '../../request/resolve.ts';
import { guard } from '../../request/run.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { withSlash } from '../../text/path.ts';
import { getsListing } from './handler.ts';

/** A directory's resolved request, and what its client may see there. */
export interface Folder {
  readonly request: Request;
  readonly listing: UnpackedListing;
}

/** A request of its own, not a sub-request: those skip some rules, inherit variables, and cannot nest deep. */
function requestFor({ site, exchange }: Request, uri: Bytes): Request | undefined {
  const { request } = receive(site, exchange);
  request.target = request.uri = escapePath(uri);
  request.query = undefined;
  const refusal = runPhase(site.phases.received, request) ?? resolve(request) ?? guard(request);
  return refusal === undefined && getsListing(request) ? request : undefined;
}

/**
 * What the same client would get by following `entry`. Undefined if that is not a listing: a tree must not show what
 * an index file or `Options -Indexes` hides.
 */
export async function openSubfolder(parent: Request, entry: Entry, view: View): Promise<Folder | undefined> {
  const request = await settle(() => requestFor(parent, withSlash(parent.uri) + entry.name));
  const scanned = request && (await listDirectory(request, view));
  return request && typeof scanned === 'object' ? { request, listing: unpack(scanned.listing) } : undefined;
}
