import { findChoice, flag, optional, toRegex, word } from '../../config/args.ts';
import { badWord, DirectiveError, type Place } from '../../config/diagnostic.ts';
import type { DirectiveContext, SettingDirective } from '../../config/directive.ts';
import { append } from '../../config/growing.ts';
import { isPerDirectory } from '../../config/scope.ts';
import { concat, defineSettings } from '../../config/settings.ts';
import type { Request } from '../../request/request.ts';
import { selfUrl } from '../../request/self.ts';
import { isRedirect, type Status } from '../../request/status.ts';
import { observers } from '../../request/trace.ts';
import { type Bytes, leadingInteger } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { isAbsoluteUrl } from '../../text/path.ts';
import { substituteGroups } from '../../text/substitute.ts';
import { type StringExpression, stringExpression } from '../expression/index.ts';
import { afterPrefix, rulesToTry, type Selector } from './rules.ts';

interface Answer {
  readonly status: Status;
  readonly place: Place;
}

interface Redirect extends Answer {
  readonly selector: Selector;
  readonly target: Bytes;
}

interface RedirectSettings {
  /** Tried before any alias. */
  readonly serverRedirects: readonly Redirect[];
  /** Tried after the access check. */
  readonly directoryRedirects: readonly Redirect[];
  /** The form without a URL path, which takes every request of its section. */
  readonly sectionRedirect: (Answer & { readonly target: StringExpression | undefined }) | undefined;
  readonly allowRelative: boolean;
}

const settings = defineSettings<RedirectSettings>({
  defaults: { serverRedirects: [], directoryRedirects: [], sectionRedirect: undefined, allowRelative: false },
  merge: (base, add) => ({
    serverRedirects: concat(add.serverRedirects, base.serverRedirects),
    directoryRedirects: concat(add.directoryRedirects, base.directoryRedirects),
  }),
});

/** The query and the fragment stay as they are. */
const escapeUrl = (url: Bytes): Bytes => url.replace(/^[^?#]*/, escapePath);

/** Apache takes the result of `RedirectMatch` apart and writes it anew: without a default port, or a password. */
const rewriteOrigin = (url: Bytes): Bytes =>
  url
    .replace(/^(\w+:\/\/[^/?#:]*):[^/?#]*@/, '$1:XXXXXXXX@')
    .replace(/^(?:(http:\/\/[^/?#]*):80|(https:\/\/[^/?#]*):443|(ftp:\/\/[^/?#]*):21)(?![^/?#])/i, '$1$2$3');

function targetFor(uri: Bytes, { selector, target }: Redirect): Bytes | undefined {
  if (typeof selector === 'string') {
    const rest = afterPrefix(uri, selector);
    return rest === undefined ? undefined : target + escapePath(rest);
  }
  const match = selector.exec(uri);
  return match && escapeUrl(rewriteOrigin(substituteGroups(target, match)));
}

function answer(request: Request, { status, place }: Answer, target: Bytes): Status {
  observers.get(request.exchange)?.({ kind: 'redirect', request, place, text: target, holds: true });
  if (!isRedirect(status)) return status;
  const isLocal = target.startsWith('/');
  if (!isLocal && !isAbsoluteUrl(target))
    return request.fail(500, 'alias', `cannot redirect ${request.uri} to ${target}: it is not a URL`);
  const url = isLocal && !request.settings.of(settings).allowRelative ? selfUrl(request, target) : target;
  request.headersOut.set('Location', url.includes('?') ? url : url + request.search);
  return status;
}

function applyRedirects(request: Request, redirects: readonly Redirect[]): Status | undefined {
  const { sectionRedirect } = request.settings.of(settings);
  if (sectionRedirect) return answer(request, sectionRedirect, escapeUrl(sectionRedirect.target?.(request) ?? ''));
  for (const redirect of rulesToTry(request, redirects)) {
    const target = targetFor(request.uri, redirect);
    if (target !== undefined) return answer(request, redirect, target);
  }
  return undefined;
}

export const applyServerRedirects = (request: Request): Status | undefined =>
  applyRedirects(request, request.server.settings.of(settings).serverRedirects);

export const applyDirectoryRedirects = (request: Request): Status | undefined =>
  applyRedirects(request, request.settings.of(settings).directoryRedirects);

function readStatus(text: Bytes): Status | undefined {
  return /^\d/.test(text)
    ? leadingInteger(text) || 500
    : findChoice({ permanent: 301, temp: 302, seeother: 303, gone: 410 }, text);
}

function checkTarget(status: Status, selector: Selector, target: Bytes | undefined): void {
  if (target === undefined) {
    if (isRedirect(status)) throw new DirectiveError('the URL to redirect to is missing', { code: 'argument-count' });
  } else if (!isRedirect(status)) throw badWord(target, `allowed: status ${status} takes no URL`);
  else if (typeof selector === 'string' && !target.startsWith('/') && !isAbsoluteUrl(target)) {
    throw badWord(target, 'a full URL or a path that starts with /');
  }
}

interface Line {
  readonly status: Status;
  /** The arguments after the status. */
  readonly rest: readonly Bytes[];
  readonly isRegex: boolean;
}

function addRedirect(
  { status, rest, isRegex }: Line,
  current: Partial<RedirectSettings>,
  context: DirectiveContext,
): Partial<RedirectSettings> {
  const [first, target, surplus] = rest;
  if (surplus !== undefined) throw badWord(first ?? '', 'a status: permanent, temp, seeother, gone or a number');
  const { place } = context.statement;
  const inSection = isPerDirectory(context.scope);
  if (inSection && rest.length === (isRedirect(status) ? 1 : 0)) {
    const expression = first === undefined ? undefined : stringExpression(first, context);
    return { sectionRedirect: { status, place, target: expression } };
  }
  if (first === undefined) throw new DirectiveError('the URL path is missing', { code: 'argument-count' });
  const selector = isRegex ? toRegex(first) : first;
  checkTarget(status, selector, target);
  const list = inSection ? 'directoryRedirects' : 'serverRedirects';
  return { [list]: append(current[list], [{ status, place, selector, target: target ?? '' }]) };
}

function readLine(words: readonly (Bytes | undefined)[], defaultStatus: Status, isRegex: boolean): Line {
  const given = words.filter((text) => text !== undefined);
  const status = readStatus(given[0] ?? '');
  return { status: status ?? defaultStatus, rest: given.slice(status === undefined ? 0 : 1), isRegex };
}

function fixedRedirect(status: Status, help: string): SettingDirective {
  return settings.directive({
    args: [word('url-path'), word('url')],
    override: 'FileInfo',
    help,
    apply: (words, current, context) => addRedirect(readLine(words, status, false), current, context),
  });
}

export const redirectDirectives = {
  Redirect: settings.directive({
    args: [word('[status]'), optional(word('url-path')), optional(word('url'))],
    override: 'FileInfo',
    help: 'Send clients from a URL path, and everything below it, to another URL.',
    apply: (words, current, context) => addRedirect(readLine(words, 302, false), current, context),
  }),
  RedirectMatch: settings.directive({
    args: [word('[status]'), word('regex'), optional(word('url'))],
    override: 'FileInfo',
    help: 'Send clients from the URL paths that match to another URL.',
    apply: (words, current, context) => addRedirect(readLine(words, 302, true), current, context),
  }),
  RedirectTemp: fixedRedirect(302, 'Redirect with status 302.'),
  RedirectPermanent: fixedRedirect(301, 'Redirect with status 301.'),
  RedirectRelative: settings.directive({
    args: [flag],
    override: 'FileInfo',
    help: 'Leave a redirect to a local path without scheme and host.',
    apply: ([allowRelative]) => ({ allowRelative }),
  }),
};
