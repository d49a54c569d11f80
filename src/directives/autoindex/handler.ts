import { Option } from '../../config/options.ts';
import { structure } from '../../config/structure.ts';
import { DiskError } from '../../disk/disk.ts';
import { hasFlag, type Listing } from '../../listing/model.ts';
import { scan } from '../../listing/scan.ts';
import { indexSettings } from '../../listing/settings.ts';
import { viewOf } from '../../listing/view.ts';
import { PAGE_END, renderEntries, renderHeading, renderPreamble } from '../../render/page.ts';
import { type Body, concatBodies, textBody, withoutRanges } from '../../request/body.ts';
import { setLastModified } from '../../request/conditions.ts';
import { settle } from '../../request/exchange.ts';
import { ruleMethod } from '../../request/methods.ts';
import type { Request } from '../../request/request.ts';
import { handlerOf } from '../../request/run.ts';
import { signature } from '../../request/self.ts';
import type { Status } from '../../request/status.ts';
import { withSlash } from '../../text/path.ts';
import { setETag } from '../core/etag.ts';
import { openResolved } from '../core/send-file.ts';
import { DIRECTORY_TYPE } from '../handlers.ts';
import { findInsert } from './inserts.ts';

/** Apache serves ranges of a listing only if it fits its output buffer. */
const MAX_RANGED_BYTES = 8000;

async function assemble(request: Request, listing: Listing): Promise<Body> {
  const { headerName, readmeName } = request.settings.of(indexSettings);
  const header = await findInsert(request, 'HeaderName', headerName);
  const readme = await findInsert(request, 'ReadmeName', readmeName);
  // Only HTML can bring the start or the end of the page with it.
  const isBare = hasFlag(listing.view, 'SuppressHTMLPreamble');
  const page = concatBodies([
    textBody(isBare && header?.isHtml ? '' : renderPreamble(listing)),
    header?.body ?? textBody(renderHeading(listing)),
    textBody(renderEntries(listing)),
    readme?.body ?? textBody(await settle(() => signature(request))),
    textBody(isBare && readme?.isHtml ? '' : PAGE_END),
  ]);
  const isOnePiece = !header?.isHtml && !readme?.isHtml && (page.length ?? Infinity) <= MAX_RANGED_BYTES;
  return isOnePiece ? page : withoutRanges(page);
}

function setValidators(request: Request): void {
  const directory = openResolved(request);
  if (typeof directory === 'number') return;
  setLastModified(request, directory.info.modified);
  setETag(request, directory.info);
}

async function list(request: Request): Promise<Body | Status> {
  request.filename = withSlash(request.filename);
  const names = request.site.disk.list(request.filename);
  if (names instanceof DiskError)
    return request.fail(403, 'autoindex', `cannot list ${request.filename}: ${names.reason}`);
  const settings = request.settings.of(indexSettings);
  const view = viewOf(settings, request.query);
  request.contentType = `${settings.contentType};charset=${settings.charset ?? 'ISO-8859-1'}`;
  if (hasFlag(view, 'TrackModified')) setValidators(request);
  return assemble(request, await scan(request, names, view));
}

export function handleDirectory(request: Request): Promise<Body | Status> | Status | undefined {
  if (request.file?.kind !== 'directory' || ruleMethod(request.method) !== 'GET') return undefined;
  if (![DIRECTORY_TYPE, ''].includes(handlerOf(request))) return undefined;
  if (request.settings.of(structure).options.enabled & Option.Indexes) return list(request);
  return request.fail(403, 'autoindex', `${request.filename} has no index file, and Options does not allow Indexes`);
}
