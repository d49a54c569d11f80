import { Scanned } from '../../listing/cache.ts';
import type { Listing } from '../../listing/model.ts';
import { type IndexContext, indexDocumentLayout } from '../../render/formats/index-document.ts';
import { type Body, bufferBody, collect, withoutRanges } from '../../request/body.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import { type Bytes, trim } from '../../text/bytes.ts';
import { getsListing, handleDirectory } from '../autoindex/handler.ts';
import { renderOnce } from '../autoindex/render-once.ts';
import { listAsData } from '../index-formats/list.ts';
import { isClaimed } from './claim.ts';
import { contextOf } from './context.ts';
import type { Page } from './engine/job.ts';
import { transformInWorker } from './engine/pool.ts';
import { fetchAsClient } from './fetch.ts';
import { xsltSettings } from './settings.ts';

const MODULE = 'autoindex_xslt';

/** It names the host and the query, so unlike the scan it is not shared between clients. */
const documentOf = (listing: Listing, context: IndexContext): Promise<Body> =>
  renderOnce(new Scanned(listing), () => indexDocumentLayout(context));

/** `RenderXSLT`, even `Off`, wins over the variable. */
function rendersOnServer({ settings, env }: Request): boolean {
  const { renders, renderVariable } = settings.of(xsltSettings);
  return renders ?? (renderVariable !== undefined && /^(on|1|yes|true)$/i.test(trim(env.get(renderVariable) ?? '')));
}

/** The text method escapes nothing, so what it writes must not be taken for HTML. */
function typeOf({ method, mediaType }: Page): Bytes {
  if (/^[\w.+-]{1,127}\/[\w.+-]{1,127}$/.test(mediaType)) return mediaType;
  return method === 'text' ? 'text/plain' : 'text/html';
}

async function render(request: Request, listing: Listing, context: IndexContext): Promise<Body | Status> {
  const fail = (reason: Bytes): Status =>
    request.fail(500, MODULE, `the stylesheet ${context.styleSheet} cannot render ${request.uri}: ${reason}`);
  const stylesheet = await fetchAsClient(request, context.styleSheet);
  if (typeof stylesheet === 'string') return fail(stylesheet);
  const page = await transformInWorker(async () => {
    const document = request.exchange.hasEnded
      ? undefined
      : await collect(await documentOf(listing, context), Infinity);
    return document && { stylesheet, document };
  });
  if (page === undefined)
    return request.fail(503, MODULE, `${request.uri} waited in vain: every stylesheet thread is busy`);
  if (typeof page === 'string') return fail(page);
  request.contentType = `${typeOf(page)}; charset=utf-8`;
  return bufferBody(Buffer.from(page.content.buffer));
}

/** As another's stylesheet, a listing would fetch a stylesheet in turn. */
const isFetchedByListing = ({ main }: Request): boolean =>
  main !== undefined && (isClaimed(main) || isFetchedByListing(main));

async function list(request: Request): Promise<Body | Status> {
  if (isFetchedByListing(request)) return request.fail(500, MODULE, `${request.uri} is not a file`);
  const scanned = await listAsData(request);
  if (typeof scanned === 'number') return scanned;
  const { listing } = scanned;
  const context = await contextOf(request, listing.view);
  request.contentType = 'text/xml; charset=utf-8';
  request.headersOut.set('X-Content-Type-Options', 'nosniff');
  const result = await (rendersOnServer(request) ? render(request, listing, context) : documentOf(listing, context));
  return typeof result === 'number' ? result : withoutRanges(result);
}

export function handleClaimed(request: Request): Promise<Body | Status> | Status | undefined {
  if (!isClaimed(request)) return undefined;
  // Without `Options Indexes` it is refused in the same way, whether mod_autoindex is loaded or not.
  return getsListing(request) ? list(request) : handleDirectory(request);
}
