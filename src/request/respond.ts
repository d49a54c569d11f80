/** From a client's request to the reply. */
import { fromUnicode } from '../text/bytes.ts';
import { andThen, orElse, type Soon } from '../text/soon.ts';
import { EMPTY_BODY, textBody } from './body.ts';
import { coreSettings } from './core-settings.ts';
import { answerError, lastResort } from './errors.ts';
import { type Exchange, settle, settleEach, Suspension } from './exchange.ts';
import { selectRanges } from './ranges.ts';
import { receive } from './receive.ts';
import { type Reply, toReply } from './reply.ts';
import type { Request } from './request.ts';
import { resolve, runPhase } from './resolve.ts';
import { type Outcome, run } from './run.ts';
import type { Site } from './site.ts';
import type { Status } from './status.ts';

/** An exception, such as a regular expression that ran out of time, fails the request and nothing else. */
function crash(request: Request, error: unknown): Status {
  return request.fail(500, 'core', fromUnicode(error instanceof Error ? error.message : String(error)));
}

function trace(request: Request): Outcome['result'] {
  const { traceEnabled } = request.server.settings.of(coreSettings);
  const { method, target, protocol, headers } = request.exchange.message;
  if (traceEnabled === 'off') return 405;
  const hasBody = headers.has('Transfer-Encoding') || Number(headers.get('Content-Length')) > 0;
  if (hasBody && traceEnabled === 'on') return 413;
  request.contentType = 'message/http';
  const fields = Array.from(request.headersIn, ([name, value]) => `${name}: ${value}\r\n`);
  return textBody(`${method} ${target} ${protocol}\r\n${fields.join('')}\r\n`);
}

export interface Resolution {
  readonly request: Request;
  /** Set when the request is answered without a handler. */
  readonly result: Outcome['result'] | undefined;
}

function resolveReceived(request: Request): Resolution['result'] {
  const refusal = runPhase(request.site.phases.received, request);
  if (refusal) return refusal;
  if (request.target === '*') return EMPTY_BODY;
  return request.method === 'TRACE' ? trace(request) : resolve(request);
}

/** Everything up to the handler. */
export function resolveExchange(site: Site, exchange: Exchange): Soon<Resolution> {
  return settle(() => {
    const { request, fault } = receive(site, exchange);
    if (fault !== undefined) request.log('info', 'core', fault);
    try {
      return { request, result: fault === undefined ? resolveReceived(request) : 400 };
    } catch (error) {
      if (error instanceof Suspension) throw error;
      return { request, result: crash(request, error) };
    }
  });
}

async function finishError(request: Request, status: Status): Promise<Reply> {
  // If this was an error document, the page for the first error takes its place, with these headers.
  for (let earlier = request.previous; earlier; earlier = earlier.previous)
    earlier.errorHeadersOut = request.errorHeadersOut;
  const answer = await answerError(request, status);
  return 'result' in answer ? finish(answer) : answer;
}

function finish({ request, result }: Outcome): Soon<Reply> {
  if (typeof result === 'number') return finishError(request, result);
  // These two are answered before any filter is in place.
  const isUnfiltered = request.target === '*' || request.method === 'TRACE';
  const hooks = isUnfiltered ? [] : request.site.phases.responseHeaders;
  const headersDone = settleEach(hooks, (hook) => hook(request));
  return andThen(headersDone, () => {
    const body = selectRanges(request, result);
    return typeof body === 'number' ? finishError(request, body) : toReply(request, body);
  });
}

/** The caller ends the exchange once it has sent the reply. */
export function respond(site: Site, exchange: Exchange): Soon<Reply> {
  return andThen(resolveExchange(site, exchange), ({ request, result }) =>
    orElse(
      () => andThen(result === undefined ? run(request) : { request, result }, finish),
      (error) => lastResort(request, crash(request, error)),
    ),
  );
}
