/** Warns of the lines whose directive is implemented, and whose argument asks for something that is not. */
import type { Config } from '../../config/config.ts';
import type { Diagnostics } from '../../config/diagnostic.ts';
import type { Statement } from '../../config/directive.ts';
import type { ModuleSet } from '../../config/module.ts';
import { splitWords } from '../../parser/words.ts';
import { outputFilters } from '../../request/module.ts';
import { mediaTypeOf } from '../../request/run.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { isForXslt } from '../autoindex-xslt/perl.ts';
import { mustNotBeLeftOut } from './filters.ts';
import { lacksHandler, lacksType } from './handler-names.ts';
import { labelOf } from './refusal.ts';

/** Gets the words in lower case, and returns the index of the one that cannot be honoured, or -1. */
type Finder = (words: readonly Bytes[], modules: ModuleSet) => number;

const wordAt =
  (index: number, isLacking: (word: Bytes, modules: ModuleSet) => boolean): Finder =>
  (words, modules) =>
    isLacking(words[index] ?? '', modules) ? index : -1;

const lacksFilter = (names: Bytes, modules: ModuleSet): boolean =>
  names.split(';').some((name) => !modules.entries(outputFilters).has(name) && mustNotBeLeftOut(name, modules));

const handler = wordAt(
  0,
  (name, modules) => name !== 'none' && lacksHandler(name, modules) && !isForXslt(name, modules),
);
const type = wordAt(0, (name, modules) => name !== 'none' && lacksType(mediaTypeOf(name), modules));
const filter = wordAt(0, lacksFilter);

const FINDERS: ReadonlyMap<Bytes, Finder> = new Map([
  ['sethandler', handler],
  ['addhandler', handler],
  ['forcetype', type],
  ['addtype', type],
  ['setoutputfilter', filter],
  ['addoutputfilter', filter],
  ['addoutputfilterbytype', filter],
  ['filterprovider', wordAt(1, lacksFilter)],
  ['sslverifyclient', wordAt(0, (level) => level === 'require')],
]);

const withInner = (statement: Statement): Statement[] => [statement, ...statement.body.flatMap(withInner)];

export function summarise({ mainServer, environment }: Config, diagnostics: Diagnostics): void {
  const reported = new Set(diagnostics.all.map(({ place }) => place));
  for (const statement of mainServer.section.directives.flatMap((applied) => withInner(applied.statement))) {
    const find = FINDERS.get(lowerCase(statement.name));
    if (!find || reported.has(statement.place)) continue;
    const words = splitWords(statement.rawArgs);
    const word = words[find(words.map(lowerCase), environment.modules)];
    if (word === undefined) continue;
    const message = `${labelOf(statement, word)} is not supported, so what needs it is refused`;
    diagnostics.warn(statement.place, 'refused', message, word);
  }
}
