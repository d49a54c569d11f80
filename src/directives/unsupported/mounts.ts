/** URL paths that another server or an application answers. A file that happens to lie there must not be sent. */
import { toRegex } from '../../config/args.ts';
import { DirectiveError } from '../../config/diagnostic.ts';
import type { DirectiveContext, Statement } from '../../config/directive.ts';
import { concat, defineSettings } from '../../config/settings.ts';
import { defineModule } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import type { Bytes } from '../../text/bytes.ts';
import { folderOf } from '../../text/path.ts';
import { compileGlob, type Matcher } from '../../text/wildcard.ts';
import { alias } from '../alias/index.ts';
import { afterPrefix } from '../alias/rules.ts';
import { announce, cite, type Effect, type Effects, refuse } from './refusal.ts';

/** Apache's name for the handler of a proxied request. */
export const MOUNT_HANDLER = 'proxy-server';

/** An exclusion holds only against the mounts of its own module. */
const FAMILIES = ['proxy', 'jk', 'handler', 'wsgi'] as const;
type Family = (typeof FAMILIES)[number];

interface Mount {
  readonly statement: Statement;
  readonly family: Family;
  readonly matches: Matcher;
  readonly isExclusion: boolean;
}

interface MountSettings {
  /** The first that matches decides, and the main server's come before a virtual host's. */
  readonly mounts: readonly Mount[];
}

const mountSettings = defineSettings<MountSettings>({
  defaults: { mounts: [] },
  merge: (base, add) => {
    const [urgent, usual] = [true, false].map((wanted) => add.mounts?.filter((one) => comesFirst(one) === wanted));
    return { mounts: concat(concat(urgent, base.mounts), usual) };
  },
});

const everything: Matcher = () => true;

/** The form inside `<Location>` overrides the others, and `JkUnMount` overrides every `JkMount`. */
const comesFirst = ({ matches, family, isExclusion }: Mount): boolean =>
  matches === everything || (family === 'jk' && isExclusion);

function addMount(context: DirectiveContext, fields: Omit<Mount, 'statement'>, path?: Bytes): void {
  const { section, statement } = context;
  const mount = { ...fields, statement };
  const { mounts } = section.own(mountSettings);
  section.update(mountSettings, { mounts: comesFirst(mount) ? concat([mount], mounts) : concat(mounts, [mount]) });
  if (!mount.isExclusion) announce(context, 'its URLs get 501', path);
}

const byPrefix =
  (prefix: Bytes): Matcher =>
  (uri) =>
    afterPrefix(uri, prefix) !== undefined;

function byRegex(source: Bytes): Matcher {
  const regex = toRegex(source);
  return (uri) => regex.test(uri);
}

/** In mod_jk, `/a|/*` stands for both `/a` and `/a/*`. */
function byJkPattern(pattern: Bytes): Matcher {
  const matchers = [pattern.replace(/\|.*/s, ''), pattern.replace('|', '')].map((glob) => compileGlob(glob));
  return (uri) => matchers.some((matches) => matches(uri));
}

const proxyPass =
  (isMatchForm: boolean): Effect =>
  (words, context) => {
    const hasTilde = words[0] === '~';
    const rest = words.slice(hasTilde ? 1 : 0);
    const path = context.scope.sections.length > 0 ? undefined : rest.shift();
    const [target] = rest;
    if (target === undefined)
      throw new DirectiveError('it needs a path and a URL, or inside <Location> a URL', { code: 'argument-count' });
    // What follows a variable cannot be known in advance, so the refusal starts at the folder before it.
    const prefix = rest.includes('interpolate') ? path?.replace(/[^/]*\$\{.*/s, '') : path;
    const matches = prefix === undefined ? everything : (isMatchForm || hasTilde ? byRegex : byPrefix)(prefix);
    addMount(context, { family: 'proxy', matches, isExclusion: target === '!' }, path);
  };

const mount =
  (family: Family, compile: (path: Bytes) => Matcher, isExclusion = false): Effect =>
  ([first, second], context) => {
    // With a single argument, the section that it stands in says which URLs are meant.
    const path = second === undefined && context.scope.sections.length > 0 ? undefined : first;
    addMount(context, { family, matches: path === undefined ? everything : compile(path), isExclusion }, path);
  };

export const MOUNT_EFFECTS: Effects = {
  ProxyPass: proxyPass(false),
  ProxyPassMatch: proxyPass(true),
  LuaMapHandler: mount('handler', byRegex),
};

export const THIRD_PARTY_MOUNTS: Effects = {
  JkMount: mount('jk', byJkPattern),
  JkUnMount: mount('jk', byJkPattern, true),
  SCGIMount: mount('handler', byPrefix),
  WSGIScriptAlias: mount('wsgi', byPrefix),
  WSGIScriptAliasMatch: mount('wsgi', byRegex),
};

function mountAt(request: Request): Mount | undefined {
  const { mounts } = request.settings.of(mountSettings);
  if (mounts.length === 0) return undefined;
  return FAMILIES.filter((family) => family !== 'proxy' || !request.env.has('no-proxy'))
    .map((family) => mounts.find((one) => one.family === family && one.matches(request.uri)))
    .find((one) => one && !one.isExclusion);
}

export const mountOf = (request: Request): Statement | undefined => mountAt(request)?.statement;

function translate(request: Request): 'done' | Status | undefined {
  const found = mountAt(request);
  if (!found) return undefined;
  // mod_wsgi lets `Alias /static` win over `WSGIScriptAlias /`.
  const yieldsToAlias = found.family === 'wsgi' && request.site.config.environment.modules.has(alias.name);
  return (yieldsToAlias ? alias.hooks?.translate?.(request) : undefined) ?? refuse(request, cite(found.statement));
}

/**
 * A listing's entries and negotiated variants are looked up by file, and skip translation. They are marked, so that
 * their names still show and their content does not. A mount that the main request got past does not apply to them.
 */
function markSibling(request: Request): undefined {
  if (request.settings.of(mountSettings).mounts.length === 0) return;
  const { main, uri } = request;
  const found = main && mountAt(request);
  if (found && folderOf(uri) === folderOf(main.uri) && found !== mountAt(main)) request.handler = MOUNT_HANDLER;
}

/** A module of its own for its place in the order: as mod_proxy does, it comes after mod_rewrite and before mod_alias. */
export const mounts = defineModule({
  name: 'htindex_mounts',
  builtIn: true,
  directives: {},
  hooks: { translate, fixups: markSibling },
});
