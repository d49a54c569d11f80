import type { Server } from '../../config/config.ts';
import type { Section } from '../../config/section.ts';
import { concat, defineSettings, overlay, Settings } from '../../config/settings.ts';
import { structure } from '../../config/structure.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Condition } from './condition.ts';
import type { RewriteMap } from './maps.ts';
import type { Rule } from './rule.ts';

export const REWRITE_OPTIONS = [
  ...(['Inherit', 'InheritBefore', 'InheritDown', 'InheritDownBefore', 'IgnoreInherit', 'MergeBase'] as const),
  ...(['AllowNoSlash', 'AllowAnyURI', 'IgnoreContextInfo', 'LegacyPrefixDocRoot', 'UnsafePrefixStat'] as const),
] as const;

export type RewriteOption = (typeof REWRITE_OPTIONS)[number];

export interface RewriteSettings {
  readonly isOn: boolean;
  readonly options: readonly RewriteOption[];
  /** What the innermost section with any of these directives covers. Undefined for a server. */
  readonly directory: Bytes | undefined;
  readonly base: Bytes | undefined;
  /** The rules of `directory`, or of the server. */
  readonly rules: readonly Rule[];
  readonly maps: ReadonlyMap<Bytes, RewriteMap>;
  /** Those that wait for the next rule of their section. */
  readonly pendingConditions: readonly Condition[];
}

type Own = Partial<RewriteSettings>;

/** Whether the outer rules are inherited, and if so, where they go. */
function inheritance(outer: readonly RewriteOption[], inner: readonly RewriteOption[]): 'after' | 'before' | undefined {
  const handedDown = inner.includes('IgnoreInherit') ? [] : outer;
  if (inner.includes('Inherit') || handedDown.includes('InheritDown')) return 'after';
  return inner.includes('InheritBefore') || handedDown.includes('InheritDownBefore') ? 'before' : undefined;
}

function merge(outer: Own, inner: Own): Own {
  const options = inner.options ?? outer.options ?? [];
  const order = inheritance(outer.options ?? [], options);
  // A directory never inherits the rules of a server.
  const isSameKind = (outer.directory === undefined) === (inner.directory === undefined);
  const inherited = order && isSameKind ? outer : {};
  const [first, second] = order === 'before' ? [inherited, inner] : [inner, inherited];
  return {
    base: inner.base ?? (options.includes('MergeBase') ? outer.base : undefined),
    rules: concat(first.rules, second.rules),
    maps: overlay(second.maps, first.maps),
  };
}

export const rewriteSettings = defineSettings<RewriteSettings>({
  defaults: {
    isOn: false,
    options: [],
    directory: undefined,
    base: undefined,
    rules: [],
    maps: new Map(),
    pendingConditions: [],
  },
  merge,
});

const hasOwnLines = ({ settings }: Section): boolean => Object.keys(settings.own(rewriteSettings)).length > 0;

function hasLinesAnywhere(section: Section): boolean {
  const { directories = [], files = [], locations = [] } = section.settings.own(structure);
  return hasOwnLines(section) || [directories, files, locations].some((inner) => inner.some(hasLinesAnywhere));
}

/** Requests ask this, and a server may have thousands of sections. */
const mentions = new WeakMap<Section, boolean>();

export function mentionsRewriting(section: Section): boolean {
  if (!mentions.has(section)) mentions.set(section, hasLinesAnywhere(section));
  return mentions.get(section) === true;
}

const NO_LINES = Settings.EMPTY.with(rewriteSettings, {});

/** A line in one of a server's sections is enough to give it rules and maps of its own, even if that leaves it none. */
export function serverRulesOf({ section, settings }: Server): RewriteSettings {
  const isBlank = !hasOwnLines(section) && mentionsRewriting(section);
  return (isBlank ? settings.merge(NO_LINES) : settings).of(rewriteSettings);
}
