/** mod_include: server-side includes. */
import { Option } from '../../config/options.ts';
import { structure } from '../../config/structure.ts';
import { type Body, streamBody } from '../../request/body.ts';
import { setLastModified } from '../../request/conditions.ts';
import { makeUnconditional } from '../../request/conditions.ts';
import { defineModule, FilterRank, outputFilters } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { equalsIgnoringCase, toBuffer } from '../../text/bytes.ts';
import { expressionFunctions } from '../expression/types.ts';
import { filterSettings } from '../filter/settings.ts';
import { Page } from './page.ts';
import { render } from './render.ts';
import { includeDirectives, includeSettings, isCacheable } from './settings.ts';
import { variablesFor } from './variables.ts';

const FILTER = 'includes';
const OWNER_EXECUTES = 0o100;

const hasFilter = (request: Request): boolean => request.outputFilters.some((name) => equalsIgnoringCase(name, FILTER));

/** A filter chain chooses by the response, too late for validators: Apache drops them for all that it might parse. */
function mayBeParsed(request: Request): boolean {
  const { chain, filters } = request.settings.of(filterSettings);
  return hasFilter(request) || chain.some((link) => filters.get(link)?.providers.some(({ name }) => name === FILTER));
}

const hasMode = ({ file }: Request, bit: number): boolean => ((file?.mode ?? 0) & bit) !== 0;

const isMarkedByMode = (request: Request): boolean =>
  request.settings.of(includeSettings).executeBit !== 'off' &&
  request.contentType?.startsWith('text/html') === true &&
  hasMode(request, OWNER_EXECUTES);

function markForParsing(request: Request): undefined {
  if (request.handler === 'server-parsed') {
    request.handler = 'default-handler';
    request.contentType ??= 'text/html';
  } else if (!isMarkedByMode(request)) return;
  if (!hasFilter(request)) request.outputFilters = [...request.outputFilters, FILTER];
}

/** The file's date says nothing of what the page includes, so the client's copy is never taken to be current. */
function ignoreConditions(request: Request): void {
  if (mayBeParsed(request) && !isCacheable(request)) makeUnconditional(request);
}

function dropETag(request: Request): void {
  if (mayBeParsed(request) && !request.settings.of(includeSettings).keepsETag) request.headersOut.delete('ETag');
}

function settleLastModified(request: Request): void {
  const { headersOut, file } = request;
  if (!request.settings.of(includeSettings).keepsLastModified) {
    if (!isCacheable(request)) headersOut.delete('Last-Modified');
  } else if (file && !headersOut.has('Last-Modified')) setLastModified(request, file.modified);
}

async function parse(request: Request, body: Body): Promise<Body> {
  if (!(request.settings.of(structure).options.enabled & Option.Includes)) {
    request.log('warn', 'include', `${request.filename} is sent unparsed: Options does not allow Includes`);
    return body;
  }
  settleLastModified(request);
  const page = new Page(request, await variablesFor(request));
  const tags = request.server.settings.of(includeSettings);
  // Only a page without elements keeps its length and its ranges.
  return body.buffer?.includes(toBuffer(tags.startTag)) === false ? body : streamBody(render(page, body, tags));
}

export const include = defineModule({
  name: 'include',
  directives: includeDirectives,
  provides: [
    outputFilters.provide(FILTER, { rank: FilterRank.content, run: parse }),
    expressionFunctions.provide('v', (request, name) => request.env.get(name) ?? ''),
  ],
  hooks: { fixups: markForParsing, chooseFilters: ignoreConditions, responseHeaders: dropETag },
});
