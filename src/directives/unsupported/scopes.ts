/** Directives that decide who may enter their section. Nobody enters it here, and its files are not listed. */
import type { DirectiveContext, Statement } from '../../config/directive.ts';
import { defineSettings, overlay } from '../../config/settings.ts';
import { KNOWN_METHODS } from '../../request/methods.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import { type Bytes, equalsIgnoringCase, lowerCase } from '../../text/bytes.ts';
import { announce, cite, type Effect, type Effects, refuse } from './refusal.ts';

interface Barrier {
  readonly statement: Statement;
  readonly stops: (request: Request) => boolean;
}

/** By the directive's name in lower case. Undefined where an inner section has switched it off. */
type Barriers = ReadonlyMap<Bytes, Barrier | undefined>;

const scopeSettings = defineSettings<{ readonly barriers: Barriers }>({
  defaults: { barriers: new Map() },
  merge: (base, add) => ({ barriers: overlay(base.barriers, add.barriers) }),
});

function setBarrier({ section }: DirectiveContext, key: Bytes, barrier: Barrier | undefined): void {
  section.update(scopeSettings, { barriers: overlay(section.own(scopeSettings).barriers, new Map([[key, barrier]])) });
}

export const closeScope: Effect = (_, context) => {
  setBarrier(context, lowerCase(context.statement.name), { statement: context.statement, stops: () => true });
  announce(context, 'everything that it covers gets 501');
};

export const reopenScope: Effect = (_, context) => setBarrier(context, lowerCase(context.statement.name), undefined);

const closeUnless =
  (off: string): Effect =>
  (words, context) =>
    (equalsIgnoringCase(words[0] ?? '', off) ? reopenScope : closeScope)(words, context);

const READING_METHODS = ['GET', 'HEAD', 'OPTIONS', 'POST'];

/** With the provider for plain files, Apache leaves reading to the usual handlers. As there, `Off` undoes nothing. */
const Dav: Effect = (words, context) => {
  const provider = lowerCase(words[0] ?? '');
  if (provider === 'off') return;
  if (provider !== 'on' && provider !== 'filesystem') {
    closeScope(words, context);
    return;
  }
  setBarrier(context, 'dav methods', {
    statement: context.statement,
    stops: ({ method }) => KNOWN_METHODS.has(method) && !READING_METHODS.includes(method),
  });
  announce(context, "WebDAV's methods get 501, and files can only be read");
};

/** Without these options, a pattern that denies access would match less than it does in Apache. */
const RegexDefaultOptions: Effect = (words, context) => {
  if (words.some((option) => /^\+?(icase|extended)$/i.test(option))) closeScope(words, context);
};

const LUA_PHASES =
  'AccessChecker AuthChecker CheckUserID Fixups MapToStorage PreTranslateName TranslateName TypeChecker';
const LUA_HOOKS = [...LUA_PHASES.split(' ').map((phase) => `LuaHook${phase}`), 'LuaQuickHandler'];

export const SCOPE_EFFECTS: Effects = {
  ...Object.fromEntries(LUA_HOOKS.flatMap((name) => [name, `<${name}`]).map((name) => [name, closeScope])),
  LuaHookInsertFilter: closeScope,
  AuthnzFcgiCheckAuthnProvider: closeUnless('None'),
  // Every path in the configuration would name a place outside the jail.
  ChrootDir: closeScope,
  ProtocolEcho: closeUnless('Off'),
  ProxyExpressEnable: closeUnless('Off'),
  Dav,
  RegexDefaultOptions,
};

export function checkBarriers(request: Request): Status | undefined {
  for (const barrier of request.settings.of(scopeSettings).barriers.values()) {
    if (barrier?.stops(request)) return refuse(request, cite(barrier.statement));
  }
  return undefined;
}
