/** The modules of older servers: what they were called, and which of them needed no `LoadModule`. */
import { many, word } from '../../config/args.ts';
import type { Config } from '../../config/config.ts';
import { badWord, type Diagnostics } from '../../config/diagnostic.ts';
import { type Directive, readingDirective } from '../../config/directive.ts';
import type { Environment } from '../../config/environment.ts';
import type { ModuleSet } from '../../config/module.ts';
import type { Module } from '../../request/module.ts';
import type { Bytes } from '../../text/bytes.ts';
import { each, type Layer } from './layer.ts';

export interface OldModule {
  /** What `<IfModule>` and `AddModule` call it. */
  readonly sourceFile: string;
  /** The modules of Apache 2.4 that do its work. */
  readonly successors: readonly string[];
}

export interface ModuleFacts {
  readonly old: Readonly<Record<string, OldModule>>;
  /** Those that a usual build has inside. A configuration that loads one of them names all that it wants. */
  readonly standard: string;
  /** Those whose directives are in the core, or that only keep clients out. */
  readonly builtIn: string;
  /** Those that do their work here, and that `<IfModule>` must not find: files tell releases apart by them. */
  readonly hidden: RegExp;
}

const hiding =
  (hidden: RegExp) =>
  (base: Directive): Directive => {
    if (base.stage !== 'read') return base;
    return {
      ...base,
      read: (args, context) => {
        const [text] = args as [Bytes];
        const name = text.replace(/[!"' \t]/g, '').replace(/^mod_(.*)\.c$|^(.*)_module$/, '$1$2');
        return hidden.test(name) ? text.startsWith('!') : base.read(args, context);
      },
    };
  };

/** On its own, loading a module does not say that the server lacks the others. */
function load(name: Bytes, modules: ModuleSet, { old }: ModuleFacts): void {
  const { isExplicit } = modules;
  for (const one of [name, ...(Object.hasOwn(old, name) ? (old[name]?.successors ?? []) : [])]) modules.load(one);
  modules.isExplicit = isExplicit;
}

function loadModule(facts: ModuleFacts): Directive {
  return readingDirective({
    args: [word('name_module'), word('path')],
    where: 'server',
    help: 'Switch a module on. The file is not opened.',
    read: ([identifier], { environment }) => {
      if (!identifier.endsWith('_module')) throw badWord(identifier, 'the name of a module, which ends in _module');
      const name = identifier.slice(0, -'_module'.length);
      load(name, environment.modules, facts);
      environment.modules.isExplicit ||= facts.standard.split(/\s+/).includes(name);
      return undefined;
    },
  });
}

export function moduleNames(facts: ModuleFacts): Layer {
  const builtIn = each(facts.builtIn, (module: Module) => ({ ...module, builtIn: true, unsupported: false }));
  const standard = each(facts.standard, (module: Module) => ({ ...module, unsupported: false }));
  const modules = Object.entries(facts.old).map(([name, { sourceFile }]) => ({
    name,
    sourceFile,
    directives: {},
    unsupported: !(name in standard || name in builtIn),
    builtIn: name in builtIn,
  }));
  return {
    changes: { LoadModule: () => loadModule(facts), '<IfModule': hiding(facts.hidden) },
    patches: { ...standard, ...builtIn },
    modules,
  };
}

/** The modules that `AddModule` has named since `ClearModuleList`. */
const createList = (): { added?: Set<Bytes> } => ({});

/** Switching one of these on would show or run something. */
const REVEALING_MODULES = ['autoindex', 'cgi', 'include', 'info', 'userdir'];

/** Apache 1.3 leaves a module off that is loaded and not added again. Here nothing can switch it off. */
function checkAdded({ environment }: Config, diagnostics: Diagnostics): void {
  const { added } = environment.shared(createList);
  for (const name of REVEALING_MODULES.filter((one) => added && environment.modules.has(one) && !added.has(one))) {
    const message = `mod_${name}.c is loaded, but not added after ClearModuleList: add it, or remove its LoadModule`;
    diagnostics.error(undefined, 'module-not-added', message);
  }
}

function add(file: Bytes, environment: Environment, facts: ModuleFacts): void {
  const name = file.replace(/^mod_|\.c$/g, '');
  const oldName = Object.keys(facts.old).find((one) => facts.old[one]?.sourceFile === file);
  environment.shared(createList).added?.add(name);
  if (!environment.modules.hasIdentifier(file)) load(oldName ?? name, environment.modules, facts);
}

export const moduleList = (facts: ModuleFacts): Layer => ({
  adds: {
    ClearModuleList: readingDirective({
      args: [],
      where: 'global',
      help: 'Have only the modules that AddModule names.',
      read: (_, { environment }) => {
        environment.modules.isExplicit = true;
        environment.shared(createList).added = new Set();
        return undefined;
      },
    }),
    AddModule: readingDirective({
      args: [many(word('mod_name.c'))],
      where: 'global',
      help: 'Switch modules on.',
      read: ([files], { environment }) => {
        for (const file of files) add(file, environment, facts);
        return undefined;
      },
    }),
  },
  patches: { so: (module) => ({ ...module, check: checkAdded }) },
});
