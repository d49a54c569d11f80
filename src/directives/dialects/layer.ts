/** A dialect as data, and how it is laid over the list of modules. */
import { raw, readArgs, word } from '../../config/args.ts';
import type { Source } from '../../config/diagnostic.ts';
import { type Directive, inertDirective, type SettingDirective } from '../../config/directive.ts';
import { surroundings } from '../../config/surroundings.ts';
import type { Module } from '../../request/module.ts';
import type { Bytes } from '../../text/bytes.ts';

/** Changes to modules, by their names. */
export type Patches = Readonly<Record<string, (module: Module) => Module>>;

/** One difference from Apache 2.4. A dialect is a list of them, each laid over those before it. */
export interface Layer {
  /** Directives that the server has whichever modules are loaded. They hide any others of the same name. */
  readonly adds?: Readonly<Record<string, Directive>>;
  /** New meanings for directives, each made from the one that it replaces. */
  readonly changes?: Readonly<Record<string, (directive: Directive) => Directive>>;
  readonly patches?: Patches;
  /** Modules that Apache 2.4 does not have. */
  readonly modules?: readonly Module[];
  /** Lines that are read first. One whose module is not loaded has no effect. */
  readonly defaults?: readonly string[];
}

/** For `changes`, where the directive is one that writes settings. */
export const setting =
  (change: (directive: SettingDirective) => SettingDirective) =>
  (directive: Directive): Directive =>
    directive.stage === 'apply' ? change(directive) : directive;

/** For `changes`: the same directive, with its first argument put into the words of Apache 2.4. */
export const translated = (translate: (word: Bytes) => Bytes): ((directive: Directive) => Directive) =>
  setting((base) => ({
    ...base,
    args: base.args.map((arg, index) => (index > 0 ? arg : word(arg.usage))),
    apply: ([first, ...rest], context) => {
      const quoted = `"${translate(first as Bytes).replace(/["\\]/g, '\\$&')}"`;
      base.apply([...readArgs(base.args.slice(0, 1), quoted), ...rest], context);
    },
  }));

/** The same value under each of the names in `names`, which white space separates. */
export const each = <T>(names: string, value: T): Record<string, T> =>
  Object.fromEntries((names.match(/\S+/g) ?? []).map((name) => [name, value]));

function cover(module: Module, { adds = {}, changes = {}, patches = {} }: Layer): Module {
  const kept = Object.entries(module.directives)
    .filter(([name]) => !Object.hasOwn(adds, name))
    .map(([name, directive]) => [name, changes[name]?.(directive) ?? directive] as const);
  const covered = { ...module, directives: { ...Object.fromEntries(kept), ...(module.name === 'core' ? adds : {}) } };
  return patches[module.name]?.(covered) ?? covered;
}

const IGNORED = inertDirective({ args: [raw('...')], help: '' });

function withDefaults(core: Module, defaults: Source): Module {
  return {
    ...core,
    provides: [...(core.provides ?? []), surroundings.provide('defaults', { defaults })],
    adopt: (statement, modules) => (statement.place.source === defaults ? IGNORED : core.adopt?.(statement, modules)),
  };
}

export function applyLayers(name: string, layers: readonly Layer[], modules: readonly Module[]): Module[] {
  const text = layers.flatMap(({ defaults = [] }) => defaults).join('\n');
  return layers
    .reduce((list, layer) => [...list.map((module) => cover(module, layer)), ...(layer.modules ?? [])], modules)
    .map((module) => (module.name === 'core' ? withDefaults(module, { path: `--dialect ${name}`, text }) : module));
}
