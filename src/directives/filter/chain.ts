/** Runs the filter chain: for each smart filter, the provider that fits the response. */
import type { Provision } from '../../config/module.ts';
import type { Body } from '../../request/body.ts';
import { FilterRank, outputFilters } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { inSequence, type Soon } from '../../text/soon.ts';
import { prepareProvider } from './providers.ts';
import { CLEAR, filterSettings, type Protocol, type SmartFilter } from './settings.ts';

/** The ranks that `FilterDeclare` can name. */
export const FILTER_TYPES = {
  RESOURCE: FilterRank.content,
  CONTENT_SET: FilterRank.encoding,
  PROTOCOL: 30,
  TRANSCODE: 40,
  CONNECTION: 50,
  NETWORK: 60,
};

/** INFLATE runs just before the other filters of content. */
const RANKS = [FilterRank.content - 1, ...Object.values(FILTER_TYPES)];

/** Every rank belongs to a stage, so that no filter is ever skipped. */
const stageOf = ({ rank }: SmartFilter): number => RANKS.find((stage) => stage >= rank) ?? FILTER_TYPES.NETWORK;

const STAGE_NAMES = new Map(RANKS.map((stage) => [stage, `filter chain, stage ${stage}`]));

const stageName = (stage: number): Bytes => STAGE_NAMES.get(stage) ?? '';

const HELD_RANGE = 'filter-held-range';

function applyProtocol(request: Request, { changesContent, forbidsCaching, forbidsRanges }: Protocol): void {
  const { headersIn, headersOut, notes } = request;
  if (changesContent) for (const name of ['Content-MD5', 'ETag']) headersOut.delete(name);
  if (forbidsCaching) {
    headersOut.delete('Last-Modified');
    headersOut.add('Cache-Control', 'no-cache');
  }
  const range = notes.get(HELD_RANGE);
  if (forbidsRanges) headersOut.set('Accept-Ranges', 'none');
  else if (range !== undefined) headersIn.set('Range', range);
}

function dispatch(request: Request, name: Bytes, filter: SmartFilter, body: Body): Soon<Body> {
  const provider = filter.providers.find(({ applies }) => applies(request));
  if (filter.isTraced) request.log('debug', 'filter', `${name} runs ${provider?.name ?? 'no provider'}`);
  if (!provider) return body;
  applyProtocol(request, provider.protocol ?? {});
  const found = request.site.config.environment.modules.entries(outputFilters).get(provider.name);
  return found ? found.run(request, body) : body;
}

function runStage(rank: number, request: Request, content: Body): Soon<Body> {
  if (request.status !== 200 && !request.env.has('filter-errordocs')) return content;
  const { chain, filters } = request.settings.of(filterSettings);
  return inSequence(chain, content, (body, name) => {
    const filter = filters.get(name);
    return filter && stageOf(filter) === rank ? dispatch(request, name, filter, body) : body;
  });
}

/** The chain takes its turn among the request's other filters as one output filter for each rank. */
export const STAGES: readonly Provision[] = RANKS.map((rank) =>
  outputFilters.provide(stageName(rank), { rank, run: (request, body) => runStage(rank, request, body) }),
);

/** Apache hides the header from the handler, and gives it back only if a provider then runs. */
function holdRange({ headersIn, notes }: Request): void {
  const range = headersIn.get('Range');
  if (range !== undefined) notes.set(HELD_RANGE, range);
  headersIn.delete('Range');
}

export function addStages(request: Request): void {
  const { chain, filters } = request.settings.of(filterSettings);
  for (const name of chain) {
    const filter = filters.get(name);
    if (!filter) {
      if (name !== CLEAR) request.log('warn', 'filter', `FilterChain names ${name}, which is not declared`);
      continue;
    }
    if (filter.protocol?.forbidsRanges) holdRange(request);
    for (const provider of filter.providers) prepareProvider(request, provider);
    const stage = stageName(stageOf(filter));
    if (!request.outputFilters.includes(stage)) request.outputFilters = [...request.outputFilters, stage];
  }
}
