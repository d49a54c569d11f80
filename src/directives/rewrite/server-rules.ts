/** The rules of a server, which run before the URL is mapped to a file. */
import { homeOf } from '../../disk/accounts.ts';
import { infoOf } from '../../disk/disk.ts';
import type { Request } from '../../request/request.ts';
import { mapToDocumentRoot } from '../../request/resolve.ts';
import { documentRootOf, selfUrl } from '../../request/self.ts';
import type { Status } from '../../request/status.ts';
import type { Bytes } from '../../text/bytes.ts';
import { hasPathPrefix, normalizePath, withoutSlash } from '../../text/path.ts';
import { hasEnded, Rewriting } from './engine.ts';
import { mentionsRewriting, type RewriteSettings, rewriteSettings, serverRulesOf } from './settings.ts';

/** They name the URL that the client asked for, whatever becomes of it. */
function setScriptVariables(request: Request): void {
  const { main, env, uri } = request;
  const path = main ? (main.env.get('SCRIPT_URL') ?? '') : (env.get('REDIRECT_SCRIPT_URL') ?? uri);
  env.set('SCRIPT_URL', path);
  env.set('SCRIPT_URI', selfUrl(request, path));
}

/**
 * A result is a path on the disk if its first segment exists there. That segment must not be the client's choice:
 * the rule has to spell it out, or the path has to be within the document root.
 */
function isFilePath({ request, lastRewriter, wasReduced }: Rewriting, { options }: RewriteSettings): boolean {
  if (wasReduced && !options.includes('LegacyPrefixDocRoot')) return false;
  const { filename, site } = request;
  const top: Bytes = /^\/+[^/]*/.exec(filename)?.[0].replace(/^\/+/, '/') ?? '';
  const isTrusted =
    options.includes('UnsafePrefixStat') ||
    lastRewriter?.flags.allowPrefixStat === true ||
    lastRewriter?.substitution?.text.startsWith(top) === true ||
    hasPathPrefix(normalizePath(filename), documentRootOf(request));
  return isTrusted && infoOf(site.disk, top) !== undefined;
}

/** `/~name` stands for that user's home, with or without mod_userdir. */
function expandHome({ site, filename }: Request): Bytes {
  const [, user, rest = ''] = /^\/~([^/:]+)(\/.*)?$/s.exec(filename) ?? [];
  const home = user && homeOf(site.disk, user);
  return home?.startsWith('/') ? withoutSlash(home) + rest : filename;
}

export function applyServerRules(request: Request): 'done' | Status | undefined {
  const { server, site } = request;
  if (!request.settings.of(rewriteSettings).isOn || hasEnded(request)) return undefined;
  // A virtual host that never mentions rewriting has none, even under `InheritDown`.
  if (server !== site.config.mainServer && !mentionsRewriting(server.section)) return undefined;
  request.exchange.unrecorded(() => setScriptVariables(request));

  const settings = serverRulesOf(server);
  const rewriting = new Rewriting(request, undefined);
  request.filename = request.uri;
  const status = rewriting.run(settings.rules);
  if (status !== undefined || !rewriting.hasChanged) return status;
  if (rewriting.isRedirect) return rewriting.redirect(request.filename);
  if (rewriting.passesThrough) {
    request.uri = request.filename;
    return undefined;
  }
  // Apache would list the root of the disk when the capture in `/$1` is empty.
  const isComputed = rewriting.lastRewriter?.substitution?.template.some((piece) => typeof piece === 'function');
  if (request.filename === '/' && isComputed)
    return request.fail(403, 'rewrite', `${request.uri} is rewritten to /, which is the root of the disk`);
  request.filename = expandHome(request);
  return isFilePath(rewriting, settings) ? 'done' : (mapToDocumentRoot(request, request.filename) ?? 'done');
}
