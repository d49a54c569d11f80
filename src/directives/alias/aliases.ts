import { flag, optional, regex, word } from '../../config/args.ts';
import { DirectiveError, type Place } from '../../config/diagnostic.ts';
import type { DirectiveContext, SettingDirective } from '../../config/directive.ts';
import { append } from '../../config/growing.ts';
import { concat, defineSettings } from '../../config/settings.ts';
import type { Listed } from '../../request/precedents.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import { observers } from '../../request/trace.ts';
import type { Bytes } from '../../text/bytes.ts';
import { climbsOutOf, mergeSlashes } from '../../text/path.ts';
import { substituteGroups } from '../../text/substitute.ts';
import { type StringExpression, stringExpression } from '../expression/index.ts';
import { CGI_HANDLER, SCRIPT_ALIAS_NOTE } from '../handlers.ts';
import { afterPrefix, rulesToTry, type Selector } from './rules.ts';

interface Line {
  readonly isScript: boolean;
  readonly place: Place;
}

interface Alias extends Line {
  readonly selector: Selector;
  readonly target: Bytes;
}

/** The form with one argument, inside `<Location>`. */
interface LocationAlias extends Line {
  /** Undefined inside `<LocationMatch>`. */
  readonly prefix: Bytes | undefined;
  readonly template: Bytes;
  readonly target: StringExpression;
}

interface AliasSettings {
  readonly aliases: readonly Alias[];
  readonly locationAlias: LocationAlias | undefined;
  readonly preservePath: boolean;
}

export const aliasSettings = defineSettings<AliasSettings>({
  defaults: { aliases: [], locationAlias: undefined, preservePath: false },
  merge: (base, add) => ({ aliases: concat(add.aliases, base.aliases) }),
});

function mapTo(request: Request, path: Bytes, template: Bytes, { isScript, place }: Line): 'done' | Status {
  observers.get(request.exchange)?.({ kind: 'alias', request, place, text: path, holds: true });
  // `/a../x` is a clean URL, but `AliasMatch ^/a(.*) /srv/$1` would make it climb.
  if (climbsOutOf(template, path)) return request.fail(403, 'alias', `${request.uri} would lead out of ${template}`);
  request.filename = request.site.config.environment.resolvePath(path);
  if (isScript) {
    request.handler = CGI_HANDLER;
    request.notes.set(SCRIPT_ALIAS_NOTE, CGI_HANDLER);
  }
  return 'done';
}

function pathFor(uri: Bytes, { selector, target }: Alias): Bytes | undefined {
  if (typeof selector !== 'string') {
    const match = selector.exec(uri);
    return match && substituteGroups(target, match);
  }
  const rest = afterPrefix(uri, selector);
  return rest === undefined ? undefined : target + rest;
}

/** Whether it leads every URL below the folder's into that folder. */
function leadsInto({ folder, folderUri }: Listed, alias: Alias): boolean {
  const path = alias.isScript || typeof alias.selector !== 'string' ? undefined : pathFor(folderUri, alias);
  return path !== undefined && mergeSlashes(path) === folder;
}

function noteContext(request: Request, { selector, target }: Alias): void {
  if (typeof selector === 'string') request.context = { prefix: selector, root: target };
}

function tryAlias(request: Request, alias: Alias): 'done' | Status | undefined {
  const { share } = request;
  if (share && leadsInto(share.member.listed, alias)) {
    noteContext(request, alias);
    request.mapToMember(share);
    return 'done';
  }
  const path = pathFor(request.uri, alias);
  if (path === undefined) return undefined;
  noteContext(request, alias);
  return mapTo(request, path, alias.target, alias);
}

export function applyAliases(request: Request): 'done' | Status | undefined {
  const { locationAlias, preservePath } = request.settings.of(aliasSettings);
  if (locationAlias) {
    const { prefix, target, template } = locationAlias;
    const root = target(request);
    const rest = preservePath && prefix !== undefined ? afterPrefix(request.uri, prefix) : undefined;
    if (prefix !== undefined && rest !== undefined) request.context = { prefix, root };
    return mapTo(request, root + (rest ?? ''), template, locationAlias);
  }
  for (const alias of rulesToTry(request, request.server.settings.of(aliasSettings).aliases)) {
    const outcome = tryAlias(request, alias);
    if (outcome !== undefined) return outcome;
  }
  return undefined;
}

function readLocationAlias(template: Bytes, isScript: boolean, context: DirectiveContext): LocationAlias {
  const { sections, path, regex: pattern } = context.scope;
  if (sections.length === 0)
    throw new DirectiveError('outside <Location> it needs a URL path and a file path', { code: 'argument-count' });
  const target = stringExpression(template, context);
  return { prefix: pattern ? undefined : path, template, target, isScript, place: context.statement.place };
}

function prefixAlias(isScript: boolean, help: string): SettingDirective {
  return aliasSettings.directive({
    args: [word('[url-path]'), optional(word('path'))],
    notIn: ['Directory', 'Files', 'If'],
    help,
    apply: ([first, target], { aliases }, context) => {
      if (target === undefined) return { locationAlias: readLocationAlias(first, isScript, context) };
      if (context.scope.sections.length > 0)
        throw new DirectiveError('inside a section it takes only the file path', { code: 'not-allowed-here' });
      return { aliases: append(aliases, [{ selector: first, target, isScript, place: context.statement.place }]) };
    },
  });
}

function regexAlias(isScript: boolean, help: string): SettingDirective {
  return aliasSettings.directive({
    args: [regex, word('path')],
    where: 'server',
    help,
    apply: ([selector, target], { aliases }, { statement: { place } }) => ({
      aliases: append(aliases, [{ selector, target, isScript, place }]),
    }),
  });
}

export const aliasDirectives = {
  Alias: prefixAlias(false, 'Serve a URL path from another place on the disk.'),
  AliasMatch: regexAlias(false, 'Serve the URL paths that match from another place on the disk.'),
  ScriptAlias: prefixAlias(true, 'Like Alias, and run the files there as CGI scripts.'),
  ScriptAliasMatch: regexAlias(true, 'Like AliasMatch, and run the files there as CGI scripts.'),
  AliasPreservePath: aliasSettings.directive({
    args: [flag],
    override: 'FileInfo',
    help: 'Add the rest of the URL to an Alias inside <Location>.',
    apply: ([preservePath]) => ({ preservePath }),
  }),
};
