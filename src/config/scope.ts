/** Where a statement stands, and whether its directive may stand there. */
import type { Bytes } from '../text/bytes.ts';
import type { Regex } from '../text/pcre/regex.ts';
import type { OverrideClass, Placement, SectionKind } from './directive.ts';
import { ALL_OPTIONS } from './options.ts';

/** What `AllowOverride` grants. */
export interface Overrides {
  readonly classes: readonly OverrideClass[];
  /** The bits of `Option` that an `.htaccess` may name. */
  readonly options: number;
  readonly ignoreForbidden: boolean;
  readonly ignoreUnknown: boolean;
}

export const NO_OVERRIDES: Overrides = {
  classes: [],
  options: ALL_OPTIONS,
  ignoreForbidden: false,
  ignoreUnknown: false,
};

/** What an `.htaccess` may hold: `AllowOverride` and `AllowOverrideList` together. */
export interface HtaccessRights extends Overrides {
  /** In lower case. */
  readonly directives: readonly Bytes[];
}

/** Every request asks for the same few. */
const latestRights = new WeakMap<Overrides, HtaccessRights>();

/** Undefined if `.htaccess` files are not even read. */
export function htaccessRights(
  overrides: Overrides | undefined,
  directives: readonly Bytes[],
): HtaccessRights | undefined {
  const isClosed = overrides?.classes.length === 0 && !overrides.ignoreForbidden && !overrides.ignoreUnknown;
  if (isClosed && directives.length === 0) return undefined;
  const given = overrides ?? NO_OVERRIDES;
  let rights = latestRights.get(given);
  if (rights?.directives !== directives) latestRights.set(given, (rights = { ...given, directives }));
  return rights;
}

export interface Scope {
  readonly inVirtualHost: boolean;
  /** The enclosing sections, outermost first. */
  readonly sections: readonly SectionKind[];
  /** Set inside an `.htaccess`. */
  readonly htaccess?: HtaccessRights;
  /** The argument of the nearest `<Directory>`, `<Files>` or `<Location>`, or the folder of the `.htaccess`. */
  readonly path?: Bytes;
  /** Set when `path` is a regular expression. */
  readonly regex?: Regex | undefined;
  /** Set where a closing tag is missing, so that a line may belong to an outer section. */
  readonly isUncertain?: boolean;
  /** Whether a method is among those that the enclosing `<Limit>` and `<LimitExcept>` sections leave. */
  readonly coversMethod: (method: Bytes) => boolean;
}

export const GLOBAL_SCOPE: Scope = { inVirtualHost: false, sections: [], coversMethod: () => true };

export const isPerDirectory = (scope: Scope): boolean => scope.htaccess !== undefined || scope.sections.length > 0;

export const overrideClassesOf = ({ override = [] }: Placement): readonly OverrideClass[] => [override].flat();

export function whereOf(placement: Placement): NonNullable<Placement['where']> {
  const classes = overrideClassesOf(placement);
  const isAccessControl = classes.length > 0 && classes.every((name) => name === 'AuthConfig' || name === 'Limit');
  return placement.where ?? (isAccessControl ? 'directory' : 'anywhere');
}

export interface Misplacement {
  readonly code: 'not-allowed-here' | 'override-needed';
  readonly message: string;
}

const misplaced = (message: string): Misplacement => ({ code: 'not-allowed-here', message });

/** `name` is in lower case. */
export function checkHtaccess(name: Bytes, placement: Placement, rights: HtaccessRights): Misplacement | undefined {
  const classes = overrideClassesOf(placement);
  if (classes.length === 0) return { code: 'override-needed', message: 'is never allowed in .htaccess' };
  if (classes.some((one) => rights.classes.includes(one)) || rights.directives.includes(name)) return undefined;
  return { code: 'override-needed', message: `is not allowed here: it needs AllowOverride ${classes.join(' or ')}` };
}

function checkWhere(placement: Placement, scope: Scope): Misplacement | undefined {
  const where = whereOf(placement);
  const section = scope.sections.at(-1);
  if (where === 'directory' && !section) return misplaced('belongs inside <Directory>, <Files>, <Location> or <If>');
  if ((where === 'global' || where === 'server') && section) return misplaced(`is not allowed inside <${section}>`);
  if (where === 'global' && scope.inVirtualHost) return misplaced('is not allowed inside <VirtualHost>');
  return undefined;
}

/** Why the directive may not stand in `scope`, if it may not. `name` is in lower case. */
export function checkPlacement(name: Bytes, placement: Placement, scope: Scope): Misplacement | undefined {
  if (scope.isUncertain) return scope.htaccess && checkHtaccess(name, placement, scope.htaccess);
  const problem = scope.htaccess ? checkHtaccess(name, placement, scope.htaccess) : checkWhere(placement, scope);
  const excluded = scope.sections.find((section) => placement.notIn?.includes(section));
  return problem ?? (excluded && misplaced(`is not allowed inside <${excluded}>`));
}
