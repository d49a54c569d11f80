import { findChoice, integer, many, optional, word } from '../../config/args.ts';
import { badWord } from '../../config/diagnostic.ts';
import type { DirectiveContext } from '../../config/directive.ts';
import { defineModule } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { mediaTypeOf } from '../../request/run.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { conditionExpression } from '../expression/index.ts';
import { addStages, FILTER_TYPES, STAGES } from './chain.ts';
import { rankOfProvider } from './providers.ts';
import { CLEAR, type FilterSettings, filterSettings, type Protocol, type SmartFilter } from './settings.ts';

type Section = Partial<FilterSettings>;

const withFilter = (section: Section, name: Bytes, filter: SmartFilter): Section => ({
  ...section,
  filters: new Map(section.filters).set(name, filter),
});

function declared({ filters }: Section, name: Bytes): SmartFilter {
  const filter = filters?.get(name);
  if (!filter) throw badWord(name, 'a filter that this section has declared');
  return filter;
}

/** A filter that is not yet declared in the section gets the rank of its first provider. */
function addProvider(
  section: Section,
  [name, provider]: readonly [Bytes, Bytes],
  applies: (request: Request) => boolean,
  { environment }: DirectiveContext,
): Section {
  const rank = rankOfProvider(environment.modules, provider);
  const filter = section.filters?.get(name) ?? { rank, providers: [] };
  return withFilter(section, name, {
    ...filter,
    providers: [{ name: lowerCase(provider), applies }, ...filter.providers],
  });
}

/** `-name` sees only its own section's chain, and so cannot remove an inherited filter. */
function editChain(chain: readonly Bytes[], text: Bytes): readonly Bytes[] {
  const name = text.slice(1);
  if (text.startsWith('-')) return chain.filter((other) => other !== name);
  if (text.startsWith('@')) return [name, ...chain];
  if (text.startsWith('=')) return [CLEAR, name];
  if (text.startsWith(CLEAR)) return [CLEAR];
  return [...chain, text.startsWith('+') ? name : text];
}

const PROTOCOL_FLAGS: Readonly<Record<string, Protocol>> = {
  'change=yes': { changesContent: true },
  'change=1:1': { changesContent: true },
  'change=no': { changesContent: false },
  'byteranges=no': { forbidsRanges: true },
  'cache=no': { forbidsCaching: true },
};

/** Other flags are ignored; those for proxies have nothing to act on. */
const addFlags = (protocol: Protocol = {}, flags: Bytes): Protocol =>
  flags.split(/[;, \t]+/).reduce((all, text) => ({ ...all, ...findChoice(PROTOCOL_FLAGS, text) }), protocol);

function addProviderFlags(filter: SmartFilter, name: Bytes, flags: Bytes): SmartFilter {
  const isNamed = (provider: { name: Bytes }): boolean => provider.name === lowerCase(name);
  if (!filter.providers.some(isNamed)) throw badWord(name, 'a provider of this filter');
  const providers = filter.providers.map((one) =>
    isNamed(one) ? { ...one, protocol: addFlags(one.protocol, flags) } : one,
  );
  return { ...filter, providers };
}

/** mod_filter: output filters that are chosen by what the response turns out to be. */
export const filter = defineModule({
  name: 'filter',
  directives: {
    AddOutputFilterByType: filterSettings.directive({
      args: [word('filter[;filter...]'), many(word('type'))],
      override: 'FileInfo',
      help: 'Pass responses of these types through these filters.',
      apply: ([providers, types], current, context) => {
        const applies = (request: Request): boolean => types.includes(mediaTypeOf(request.contentType));
        return providers
          .split(';')
          .filter(Boolean)
          .reduce((section, provider) => {
            const name = `BYTYPE:${provider}`;
            return {
              ...addProvider(section, [name, provider], applies, context),
              chain: [...(section.chain ?? []), name],
            };
          }, current);
      },
    }),
    FilterDeclare: filterSettings.directive({
      args: [word('name'), optional(word(Object.keys(FILTER_TYPES).join('|')))],
      override: 'Options',
      help: 'Declare a smart filter, and how late it runs.',
      apply: ([name, type = ''], current) =>
        withFilter(current, name, { rank: findChoice(FILTER_TYPES, type) ?? FILTER_TYPES.RESOURCE, providers: [] }),
    }),
    FilterProvider: filterSettings.directive({
      args: [word('name'), word('provider'), word('expression')],
      override: 'Options',
      help: 'The output filter that a smart filter runs when the expression is true.',
      apply: ([name, provider, expression], current, context) =>
        addProvider(current, [name, provider], conditionExpression(expression, context), context),
    }),
    FilterChain: filterSettings.directive({
      args: [many(word('[+-@=!]name'))],
      override: 'Options',
      help: 'The smart filters that responses pass through.',
      apply: ([edits], { chain = [] }) => ({ chain: edits.reduce(editChain, chain) }),
    }),
    FilterProtocol: filterSettings.directive({
      args: [word('name'), word('provider|flags'), optional(word('flags'))],
      override: 'Options',
      help: 'What a filter does to a response, so that the headers can be kept true.',
      apply: ([name, second, third], current) => {
        const found = declared(current, name);
        if (third !== undefined) return withFilter(current, name, addProviderFlags(found, second, third));
        return withFilter(current, name, { ...found, protocol: addFlags(found.protocol, second) });
      },
    }),
    FilterTrace: filterSettings.directive({
      args: [word('name'), integer('level')],
      help: 'Log, at level debug, which provider a smart filter runs.',
      apply: ([name, level], current) => withFilter(current, name, { ...declared(current, name), isTraced: level > 0 }),
    }),
  },
  provides: STAGES,
  hooks: { chooseFilters: addStages },
});
