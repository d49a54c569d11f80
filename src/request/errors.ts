/** Answers a request that ended with a bare status: with its `ErrorDocument`, or the built-in page. */
import type { Bytes } from '../text/bytes.ts';
import { Table } from '../text/table.ts';
import { textBody } from './body.ts';
import { coreSettings } from './core-settings.ts';
import { settle } from './exchange.ts';
import { allowedMethods } from './methods.ts';
import { type Reply, toReply } from './reply.ts';
import type { Request } from './request.ts';
import { type Outcome, redirectInternally } from './run.ts';
import { signature } from './self.ts';
import { statusPage, VARIANT_LIST_NOTE } from './status-page.ts';
import { forbidsBody, isKnownStatus, isRedirect, type Status } from './status.ts';

const PAGE_TYPE = 'text/html; charset=iso-8859-1';

/** A page that depends on no setting and no module, for when one of those has thrown. */
export function lastResort(request: Request, status: Status): Reply {
  request.status = status;
  const headers = Table.from([['Content-Type', PAGE_TYPE]]);
  return { request, status, headers, body: textBody(statusPage(status, undefined, '')) };
}

/** `text` replaces the built-in page. */
function statusReply(request: Request, text?: Bytes): Reply {
  const { status, headersOut, errorHeadersOut } = request;
  const location = headersOut.get('Location') ?? errorHeadersOut.get('Location');
  const page = text ?? statusPage(status, location, signature(request), request.notes.get(VARIANT_LIST_NOTE));
  if (!forbidsBody(status)) {
    headersOut.clear();
    request.contentType = request.env.has('suppress-error-charset') && isRedirect(status) ? 'text/html' : PAGE_TYPE;
    request.contentEncoding = undefined;
    request.contentLanguages = [];
  }
  if (location !== undefined && (isRedirect(status) || status === 201)) errorHeadersOut.set('Location', location);
  headersOut.delete('Location');
  if (status === 405 || status === 501) {
    const canTrace = request.server.settings.of(coreSettings).traceEnabled !== 'off';
    // Only a handler says what it takes.
    errorHeadersOut.set('Allow', request.reachedHandler ? allowedMethods(canTrace) : canTrace ? 'TRACE' : '');
  }
  for (const hook of request.site.phases.errorHeaders) hook(request);
  return toReply(request, textBody(page));
}

/** The request whose error led to an error document that failed in turn. */
const firstFailure = (request: Request): Request =>
  request.previous && request.previous.status !== 200 ? firstFailure(request.previous) : request;

/** Either the reply, or the outcome of a local error document, which still has to be finished. */
export async function answerError(request: Request, status: Status): Promise<Reply | Outcome> {
  const failed = firstFailure(request);
  if (failed !== request && request.status !== 200) {
    request.log('error', 'core', `the ErrorDocument ${request.uri} for status ${failed.status} failed with ${status}`);
    return settle(() => statusReply(failed));
  }
  const location = request.headersOut.get('Location');
  // An unknown redirect becomes 500, and still says where to go.
  if (location !== undefined && isRedirect(status) && !isKnownStatus(status))
    request.errorHeadersOut.set('Location', location);
  request.status = isKnownStatus(status) ? status : 500;
  const document = request.settings.of(coreSettings).errorDocuments.get(request.status);
  const value = await settle(() => document?.value(request));
  if (value !== undefined && document?.kind === 'local') {
    request.env.set('REQUEST_METHOD', request.method);
    return redirectInternally(request, value, 'GET');
  }
  if (value !== undefined && document?.kind === 'remote') {
    request.status = 302;
    request.headersOut.set('Location', value);
  }
  return settle(() => statusReply(request, document?.kind === 'text' ? value : undefined));
}
