/** Every directive of every module that Apache 2.4 ships, for those that no module of ours declares. */
import { DirectiveError } from '../../config/diagnostic.ts';
import { type Directive, inertDirective } from '../../config/directive.ts';
import type { Module } from '../../request/module.ts';
import { lowerCase } from '../../text/bytes.ts';
import { lazy } from '../../text/lazy.ts';
import { unsupportedDirective } from '../unsupported/directive.ts';
import { EFFECTS } from '../unsupported/index.ts';
import { adoptTuning, DefaultRuntimeDir } from './processes.ts';
import { isInert, isOffByDefault, RETIRED_DIRECTIVES } from './support.ts';
import { type Facts, readTable, type Tables } from './table.ts';
import { ACCESS } from './tables/access.ts';
import { CONTENT } from './tables/content.ts';
import { CORE } from './tables/core.ts';
import { PROCESSES } from './tables/processes.ts';
import { PROGRAMS } from './tables/programs.ts';
import { PROXY } from './tables/proxy.ts';
import { TLS } from './tables/tls.ts';

export const CATALOGUE: Tables = { ...CORE, ...PROCESSES, ...ACCESS, ...TLS, ...CONTENT, ...PROGRAMS, ...PROXY };

/** What is unusual about a module that we have only in the catalogue. */
const TRAITS: Readonly<Record<string, Partial<Module>>> = {
  // Being built in, it can speak for a process model that is built in too.
  watchdog: { builtIn: true, unsupported: false, adopt: adoptTuning },
  // The process model of a configuration that loads no module.
  mpm_prefork: { sourceFile: 'prefork.c', unsupported: false },
  mpm_event: { sourceFile: 'event.c' },
  mpm_worker: { sourceFile: 'worker.c' },
  mpm_winnt: { sourceFile: 'mpm_winnt.c' },
  mpm_netware: { sourceFile: 'mpm_netware.c' },
  mpm_mpmt_os2: { sourceFile: 'mpmt_os2.c' },
  ldap: { sourceFile: 'util_ldap.c' },
  nwssl: { sourceFile: 'mod_nw_ssl.c' },
};

function retiredDirective(facts: Facts, successor: string): Directive {
  return {
    ...inertDirective({ ...facts, help: `An error, as in Apache: use ${successor}.` }),
    support: 'implemented',
    apply: () => {
      throw new DirectiveError(`it is no longer a directive: use ${successor}`, { code: 'retired-directive' });
    },
  };
}

function declare(module: string, name: string, facts: Facts): Directive {
  const successor = RETIRED_DIRECTIVES.get(name);
  if (successor) return retiredDirective(facts, successor);
  if (name === 'DefaultRuntimeDir') return DefaultRuntimeDir;
  if (isInert(module, name)) return inertDirective({ ...facts, help: '' });
  return unsupportedDirective(facts, EFFECTS[name], isOffByDefault(name));
}

const namesOf = (module: Module): string[] => Object.keys(module.directives).map(lowerCase);

function completeDirectives(module: Module, builtIn: ReadonlySet<string>): Module['directives'] {
  const own = new Set(namesOf(module));
  const missing = readTable(CATALOGUE[module.name] ?? '')
    .filter(([name]) => !own.has(lowerCase(name)) && !builtIn.has(lowerCase(name)))
    .map(([name, facts]) => [name, declare(module.name, name, facts)] as const);
  return { ...module.directives, ...Object.fromEntries(missing) };
}

/** Adds the directives that `modules` leave out, and after them the modules that they leave out. */
export function completeFromCatalogue(modules: readonly Module[]): Module[] {
  // Ours need not be in the same built-in module as Apache's: `Listen` is the core's, not the process model's.
  const builtIn = new Set(modules.filter((module) => module.builtIn).flatMap(namesOf));
  const absent = Object.keys(CATALOGUE)
    .filter((name) => !modules.some((module) => module.name === name))
    .map((name): Module => ({ name, unsupported: true, directives: {}, ...TRAITS[name] }));
  return [...modules, ...absent].map((module) => {
    // Most modules are never loaded.
    const directives = lazy(() => completeDirectives(module, builtIn));
    return {
      ...module,
      get directives() {
        return directives();
      },
    };
  });
}
