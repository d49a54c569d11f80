/** The way out of an error. */
import type { Config } from '../../config/config.ts';
import type { Diagnostic } from '../../config/diagnostic.ts';
import { displayName } from '../../config/directive.ts';
import type { ConfigModule, ModuleSet, Registry } from '../../config/module.ts';
import { passwordChecks } from '../../directives/authentication/providers.ts';
import { requirements } from '../../directives/authz-core/rules.ts';
import { INDEX_KEYWORDS } from '../../directives/autoindex/index-options.ts';
import { outputFilters } from '../../request/module.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { nearest } from '../../text/nearest.ts';
import { nameAt } from './location.ts';
import { successorOf } from './successors.ts';

/** The directives whose keywords come from the loaded modules. */
const REGISTRIES = new Map<Bytes, Registry<unknown>>([
  ['require', requirements],
  ['authbasicprovider', passwordChecks],
  ['filterprovider', outputFilters],
]);

const namesIn = (modules: readonly ConfigModule[]): Bytes[] =>
  modules.flatMap(({ directives }) => Object.keys(directives));

/** In the manner of the configuration's other `LoadModule` lines. */
function howToLoad({ name }: ConfigModule, { sources }: Config): Bytes {
  const model = /^[ \t]*LoadModule[ \t]+\S+[ \t]+([^\s"]*\/)mod_/im;
  const source = sources.find(({ text }) => model.test(text));
  const line = `LoadModule ${name}_module ${model.exec(source?.text ?? '')?.[1] ?? 'modules/'}mod_${name}.so`;
  return source?.path.includes('/mods-enabled/') ? `run "a2enmod ${name}", which adds "${line}"` : `add "${line}"`;
}

function hintForName(name: Bytes, config: Config): Bytes | undefined {
  const successor = successorOf(name);
  if (successor) return `in its place Apache 2.4 has ${successor}`;
  const { modules } = config.environment;
  const meant = nearest(name, [...namesIn(modules.loaded), ...namesIn(modules.available)]);
  if (meant === undefined) return undefined;
  const owner = modules.find(meant).length === 0 && modules.ownerOf(meant);
  return `did you mean ${displayName(meant)}?${owner ? ` For that, ${howToLoad(owner, config)}` : ''}`;
}

function keywordsOf(name: Bytes, modules: ModuleSet): readonly Bytes[] {
  const registry = REGISTRIES.get(lowerCase(name));
  if (registry) return [...modules.entries(registry).keys()];
  return lowerCase(name) === 'indexoptions' ? INDEX_KEYWORDS : [];
}

/** The sign before a keyword and the value after it are kept. */
function hintForKeyword(word: Bytes, keywords: readonly Bytes[]): Bytes | undefined {
  const [, sign = '', typed = '', value = ''] = /^([+-]?)([^=]*)(.*)$/s.exec(word) ?? [];
  const names = keywords.map((keyword) => keyword.replace(/=$/, ''));
  const completions = names.filter((name) => typed.length > 3 && lowerCase(name).startsWith(lowerCase(typed)));
  const meant = nearest(typed, names) ?? (completions.length === 1 ? completions[0] : undefined);
  // If the keyword is right, the fault is in its sign or its value.
  const isRight = word !== typed && names.some((name) => lowerCase(name) === lowerCase(typed));
  return meant === undefined || meant === typed || isRight ? undefined : `did you mean ${sign}${meant}${value}?`;
}

/** The module that is not loaded, and would have made the line right. */
export function missingModule({ code, place, word }: Diagnostic, modules: ModuleSet): ConfigModule | undefined {
  if (!place) return undefined;
  if (code === 'module-not-loaded') return modules.ownerOf(nameAt(place));
  const registry = code === 'invalid-argument' && REGISTRIES.get(lowerCase(nameAt(place)));
  const provider = registry && word !== undefined ? modules.providerOf(registry, word) : undefined;
  return provider && !modules.has(provider.name) ? provider : undefined;
}

export function hintFor(diagnostic: Diagnostic, config: Config): Bytes | undefined {
  const { code, place, word, choices } = diagnostic;
  const { modules } = config.environment;
  if (!place) return undefined;
  const missing = missingModule(diagnostic, modules);
  if (missing) return howToLoad(missing, config);
  if (code === 'unknown-directive') return hintForName(nameAt(place), config);
  if (code === 'undefined-variable') return 'set it with Define, or in the environment';
  if (code !== 'invalid-argument' || word === undefined) return undefined;
  return hintForKeyword(word, choices ?? keywordsOf(nameAt(place), modules));
}
