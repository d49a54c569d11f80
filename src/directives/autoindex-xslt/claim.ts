/** Takes from mod_perl the requests that it would give to Apache2::AutoIndex::XSLT alone. */
import type { Settings } from '../../config/settings.ts';
import { indexSettings, type ScopedRule } from '../../listing/settings.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import { dir } from '../dir.ts';
import { DIRECTORY_TYPE } from '../handlers.ts';
import { linesOf } from './lines.ts';
import { isPerlHandler } from './perl.ts';
import { xsltSettings } from './settings.ts';

const claimed = new WeakSet<Request>();

/** A folder that has given way to its index file no longer is. */
export const isClaimed = (request: Request): boolean => request.kind === 'directory' && claimed.has(request);

const everywhere = <Rule extends ScopedRule>(rule: Rule): Rule => ({ ...rule, inScope: () => true });

const unscoped = new WeakMap<Settings, Settings>();

/** Unlike mod_autoindex, the package heeds the `IndexIgnore` and `AddIcon` of a `<Location>`. */
function withUnscopedRules(settings: Settings): Settings {
  const known = unscoped.get(settings);
  if (known) return known;
  const { ignored, icons, alts } = settings.of(indexSettings);
  const rules = { ignored: ignored.map(everywhere), icons: icons.map(everywhere), alts: alts.map(everywhere) };
  const made = settings.with(indexSettings, rules);
  unscoped.set(settings, made);
  return made;
}

function isOnlyResponder(request: Request): boolean {
  const { responder, hidesOther } = request.settings.of(xsltSettings);
  if (responder !== 'listing') return false;
  // With this option, the handlers of outer sections run too.
  return (
    !hidesOther ||
    !linesOf(request, 'PerlOptions')
      .flat(2)
      .some((option) => /^\+?MergeHandlers$/i.test(option))
  );
}

/** A request that is not claimed keeps its handler, and so is refused wherever mod_perl is loaded. */
export function claim(request: Request): Status | undefined {
  if (!isPerlHandler(request.handler) || !isOnlyResponder(request)) return undefined;
  if (request.kind !== 'directory') {
    // The package declines a file, and mod_perl then leaves it to the handler of its type.
    request.handler = undefined;
    return undefined;
  }
  request.handler = DIRECTORY_TYPE;
  request.settings = withUnscopedRules(request.settings);
  claimed.add(request);
  // The package stands in for mod_dir too.
  return request.site.config.environment.modules.has('dir') ? undefined : dir.hooks?.fixups?.(request);
}
