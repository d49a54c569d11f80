/** The rules of a directory, which run when the file is known, and so have to start the request anew. */
import { Option } from '../../config/options.ts';
import { structure } from '../../config/structure.ts';
import type { InternalRedirect } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { KEEPS_VARY_NOTE } from '../../request/run.ts';
import { documentRootOf } from '../../request/self.ts';
import type { Status } from '../../request/status.ts';
import type { Bytes } from '../../text/bytes.ts';
import { withSlash } from '../../text/path.ts';
import { REWRITE_HANDLER } from '../handlers.ts';
import { hasEnded, Rewriting } from './engine.ts';
import { type RewriteSettings, rewriteSettings } from './settings.ts';
import { splitOrigin } from './url.ts';

/** It stands before the new URL in `filename`, where logs and a listing's choice of icons see it. */
const REDIRECT_MARK = 'redirect:';

function replaceFolder(path: Bytes, folder: Bytes, replacement: Bytes | undefined): Bytes | undefined {
  const prefix = withSlash(folder);
  if (replacement === undefined || !path.startsWith(prefix)) return undefined;
  return (replacement && withSlash(replacement)) + path.slice(prefix.length);
}

/** Turns the file path that a relative substitution gave back into a URL path. */
function urlPathOf(request: Request, directory: Bytes, { base, options }: RewriteSettings): Bytes {
  const { filename } = request;
  const root = documentRootOf(request);
  const context = options.includes('IgnoreContextInfo') ? undefined : (request.context ?? { root, prefix: '' });
  return (
    replaceFolder(filename, base === undefined ? root : directory, base ?? '/') ??
    (context && replaceFolder(filename, context.root, context.prefix)) ??
    filename
  );
}

function rewrite(request: Request, directory: Bytes, settings: RewriteSettings): Status | undefined {
  const { filename } = request;
  const rewriting = new Rewriting(request, directory);
  const status = rewriting.run(settings.rules);
  if (status !== undefined || !rewriting.hasChanged) return status;
  if (rewriting.isRedirect) {
    const [origin, path] = splitOrigin(request.filename);
    return rewriting.redirect(origin + (replaceFolder(path, directory, settings.base) ?? path));
  }
  if (!request.filename.startsWith('/')) return request.fail(400, 'rewrite', `${request.filename} is not a path`);
  // A rewrite to the same file would never end. Its query stays changed.
  if (request.filename === filename) return undefined;
  request.filename = REDIRECT_MARK + urlPathOf(request, directory, settings);
  request.handler = REWRITE_HANDLER;
  request.notes.set(KEEPS_VARY_NOTE, '');
  return undefined;
}

export function applyDirectoryRules(request: Request): Status | undefined {
  const settings = request.settings.of(rewriteSettings);
  const { isOn, directory, options } = settings;
  if (!isOn || directory === undefined || hasEnded(request)) return undefined;
  // The folder itself, without its slash, is left to mod_dir's redirect.
  if (`${request.filename}/` === directory && !options.includes('AllowNoSlash')) return undefined;
  if (request.settings.of(structure).options.enabled & (Option.FollowSymLinks | Option.SymLinksIfOwnerMatch))
    return rewrite(request, directory, settings);
  return request.fail(403, 'rewrite', `rewriting in ${directory} needs Options FollowSymLinks or SymLinksIfOwnerMatch`);
}

/** The new URL is not escaped again, so the next request decodes it a second time. */
export function redirectRewritten({ handler, filename, search }: Request): InternalRedirect | undefined {
  if (handler !== REWRITE_HANDLER || !filename.startsWith(REDIRECT_MARK)) return undefined;
  return { redirectTo: filename.slice(REDIRECT_MARK.length) + search };
}
