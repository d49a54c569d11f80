/** Finds out whether the client could fetch a file, and get the very bytes that are on the disk. */
import { receive } from '../../request/receive.ts';
import type { Request } from '../../request/request.ts';
import { resolve, runPhase } from '../../request/resolve.ts';
import { guard, handlerOf } from '../../request/run.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { filterSettings } from '../filter/settings.ts';

/** A type that stands for a handler, as that of a script does, or that is a handler's very name. */
const HANDLED_TYPE = /^([^/]+$|application\/x-httpd-|application\/x-type-map$|text\/x-server-parsed-html|httpd\/)/;
const COMPRESSIONS = ['deflate', 'brotli_compress'];

/** Any filter but compression may keep something back, as server-side includes do. */
function isFiltered(request: Request): boolean {
  const { chain, filters } = request.settings.of(filterSettings);
  const names = [...request.outputFilters, ...chain].flatMap(
    (name) => filters.get(lowerCase(name))?.providers.map((provider) => provider.name) ?? name,
  );
  return names.some((name) => !COMPRESSIONS.includes(lowerCase(name)));
}

/** For a request whose filters are chosen. */
export function isPlainFile(request: Request): boolean {
  const isSentAsItIs = request.handler
    ? request.handler === 'default-handler'
    : !HANDLED_TYPE.test(lowerCase(handlerOf(request)));
  return request.kind === 'file' && request.pathInfo === '' && isSentAsItIs && !isFiltered(request);
}

/** A request of its own for the decoded `uri`, since a sub-request skips some rules. It must run inside `settle`. */
export function findPlainFile({ site, exchange }: Request, uri: Bytes): Request | undefined {
  const { request } = receive(site, exchange);
  request.target = request.uri = escapePath(uri);
  request.query = undefined;
  request.method = 'GET';
  if ((runPhase(site.phases.received, request) ?? resolve(request)) !== undefined) return undefined;
  for (const choose of site.phases.chooseFilters) choose(request);
  return guard(request) === undefined && isPlainFile(request) ? request : undefined;
}
