import { Option } from '../../config/options.ts';
import { structure } from '../../config/structure.ts';
import { listDirectory, type Scanned } from '../../listing/cache.ts';
import { hasFlag } from '../../listing/model.ts';
import { indexSettings } from '../../listing/settings.ts';
import { viewOf } from '../../listing/view.ts';
import { layoutOf, PAGE_END, renderHeading, renderPreamble } from '../../render/page.ts';
import { type Body, concatBodies, textBody, withoutRanges } from '../../request/body.ts';
import { setLastModified } from '../../request/conditions.ts';
import { settle } from '../../request/exchange.ts';
import { ruleMethod } from '../../request/methods.ts';
import type { Request } from '../../request/request.ts';
import { handlerOf } from '../../request/run.ts';
import { signature } from '../../request/self.ts';
import type { Status } from '../../request/status.ts';
import { setETag } from '../core/etag.ts';
import { openResolved } from '../core/send-file.ts';
import { ignoreAcceptEncoding } from '../filter/coding/accept-encoding.ts';
import { DIRECTORY_TYPE } from '../handlers.ts';
import { findInsert } from './inserts.ts';
import { renderOnce } from './render-once.ts';

/** Apache serves ranges of a listing only if it fits its output buffer. */
const MAX_RANGED_BYTES = 8000;

async function assemble(request: Request, scanned: Scanned): Promise<Body> {
  const { listing } = scanned;
  const { headerName, readmeName } = request.settings.of(indexSettings);
  const header = await findInsert(request, 'HeaderName', headerName);
  // Apache sends an HTML header while it hides Accept-Encoding from that lookup, and so leaves the page uncompressed.
  if (header?.isHtml && request.method !== 'HEAD') ignoreAcceptEncoding(request);
  const readme = await findInsert(request, 'ReadmeName', readmeName);
  // Only HTML can bring the start or the end of the page with it.
  const isBare = hasFlag(listing.view, 'SuppressHTMLPreamble');
  const page = concatBodies([
    textBody(isBare && header?.isHtml ? '' : renderPreamble(listing)),
    header?.body ?? textBody(renderHeading(listing)),
    await renderOnce(scanned, layoutOf),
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
  const settings = request.settings.of(indexSettings);
  const view = viewOf(settings, request.query);
  const scanned = await listDirectory(request, view);
  if (typeof scanned === 'number') return scanned;
  request.contentType = `${settings.contentType};charset=${settings.charset ?? 'ISO-8859-1'}`;
  if (hasFlag(view, 'TrackModified')) setValidators(request);
  return assemble(request, scanned);
}

const isForListing = (request: Request): boolean =>
  request.kind === 'directory' &&
  ruleMethod(request.method) === 'GET' &&
  [DIRECTORY_TYPE, ''].includes(handlerOf(request));

/** Whether a resolved request is answered with a listing. Every other form of listing asks this too. */
export const getsListing = (request: Request): boolean =>
  isForListing(request) && (request.settings.of(structure).options.enabled & Option.Indexes) !== 0;

export function handleDirectory(request: Request): Promise<Body | Status> | Status | undefined {
  if (getsListing(request)) return list(request);
  if (!isForListing(request)) return undefined;
  return request.fail(403, 'autoindex', `${request.filename} has no index file, and Options does not allow Indexes`);
}
