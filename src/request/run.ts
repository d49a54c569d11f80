/** Runs a resolved request: its handler, its output filters, and any internal redirects. */
import { type Bytes, lowerCase, trim } from '../text/bytes.ts';
import { andThen, inSequence, type Soon } from '../text/soon.ts';
import type { Body } from './body.ts';
import { coreSettings } from './core-settings.ts';
import { settle } from './exchange.ts';
import { type Handled, type OutputFilter, outputFilters } from './module.ts';
import { Request } from './request.ts';
import { resolve, runPhase } from './resolve.ts';
import { isRedirect, type Status } from './status.ts';

/** `request` is the last of a chain of internal redirects. */
export interface Outcome {
  readonly request: Request;
  readonly result: Body | Status;
}

/** A type without its parameters. */
export function mediaTypeOf(contentType: Bytes = ''): Bytes {
  const end = contentType.indexOf(';');
  return trim(end === -1 ? contentType : contentType.slice(0, end));
}

/** A request that no directive gave a handler is handled by its type, such as `httpd/unix-directory`. */
export const handlerOf = (request: Request): Bytes => request.handler ?? mediaTypeOf(request.contentType);

export const guard = (request: Request): Status | undefined => runPhase(request.site.phases.guard, request);

/** Asks the handlers in turn, from the one at `first`. */
function offer(request: Request, first: number): Soon<Handled> {
  const { handler: handlers } = request.site.phases;
  request.reachedHandler = true;
  for (let at = first; at < handlers.length; at++) {
    const handled = handlers[at]?.(request);
    if (handled instanceof Promise) return handled.then((late) => late ?? offer(request, at + 1));
    if (handled !== undefined) return handled;
  }
  return request.fail(500, 'core', `no module handles ${request.filename}`);
}

function prepare(request: Request): Status | undefined {
  for (const hook of request.site.phases.chooseFilters) hook(request);
  return guard(request);
}

function filtersOf(request: Request): OutputFilter[] {
  const known = request.site.config.environment.modules.entries(outputFilters);
  const filters: OutputFilter[] = [];
  for (const name of request.outputFilters) {
    const found = known.get(lowerCase(name));
    if (found) filters.push(found);
    else request.log('error', 'core', `the output filter ${name} is not known, and is left out`);
  }
  return filters.length > 1 ? filters.sort((a, b) => a.rank - b.rank) : filters;
}

/** Left by a module whose choice of an internal redirect depended on request headers. */
export const KEEPS_VARY_NOTE = 'redirect-keeps-vary';

function createRedirect(previous: Request, target: Bytes, method: Bytes): Request {
  const request = new Request(previous, target);
  request.previous = previous;
  request.main = previous.main;
  request.method = method;
  request.status = previous.status;
  request.errorHeadersOut = previous.errorHeadersOut.copy();
  for (const [name, value] of previous.env) request.env.set(`REDIRECT_${name}`, value);
  request.env.set('REDIRECT_STATUS', String(previous.status));
  const location = previous.headersOut.get('Location');
  if (location !== undefined && isRedirect(previous.status)) request.headersOut.set('Location', location);
  const vary = previous.notes.has(KEEPS_VARY_NOTE) ? previous.headersOut.get('Vary') : undefined;
  if (vary !== undefined) request.headersOut.set('Vary', vary);
  return request;
}

export async function redirectInternally(previous: Request, target: Bytes, method = previous.method): Promise<Outcome> {
  const limit = previous.server.settings.of(coreSettings).maxRedirects;
  if (previous.redirects >= limit) {
    const message = `more than ${limit} internal redirects, the last to ${target} (LimitInternalRecursion)`;
    return { request: previous, result: previous.fail(500, 'core', message) };
  }
  const { request, refusal } = await settle(() => {
    const next = createRedirect(previous, target, method);
    return { request: next, refusal: runPhase(next.site.phases.received, next) ?? resolve(next) };
  });
  return refusal ? { request, result: refusal } : run(request);
}

function follow(request: Request, handled: Handled): Soon<Outcome> {
  if (typeof handled === 'number') return { request, result: handled };
  if ('redirectTo' in handled) return redirectInternally(request, handled.redirectTo);
  const filtered = inSequence(filtersOf(request), handled, (body, filter) => filter.run(request, body));
  return andThen(filtered, (result) => ({ request, result }));
}

/** For the client's request, and for a sub-request whose content is wanted. */
export function run(request: Request): Soon<Outcome> {
  const refusal = settle(() => prepare(request));
  const handled = andThen(refusal, (status) => status ?? offer(request, 0));
  return andThen(handled, (ready) => follow(request, ready));
}
