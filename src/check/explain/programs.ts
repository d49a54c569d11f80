/** Starts no program, and still finds the status wherever no program decides it. */
import { Option } from '../../config/options.ts';
import { structure } from '../../config/structure.ts';
import { handleScript } from '../../directives/cgi/handler.ts';
import { cgiModuleOf } from '../../directives/cgi/settings.ts';
import { SCRIPT_ALIAS_NOTE } from '../../directives/handlers.ts';
import type { Handler } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import type { Site } from '../../request/site.ts';
import { withoutPrograms } from '../compare/no-programs.ts';

const cannotRun = ({ file, settings, notes }: Request): boolean =>
  file?.kind !== 'file' || !(settings.of(structure).options.enabled & Option.ExecCGI || notes.has(SCRIPT_ALIAS_NOTE));

/** The real handler refuses such a script before it starts anything, and says why. */
const refuseScript: Handler = (request) =>
  cgiModuleOf(request) !== undefined && cannotRun(request) ? handleScript(request) : undefined;

/** `#exec` changes a page's content and never its status, so the page is served as under `IncludesNOEXEC`. */
function forbidExec(request: Request): undefined {
  const { options } = request.settings.of(structure);
  const enabled = options.enabled & ~Option.IncludesWithExec;
  request.settings = request.settings.with(structure, { options: { ...options, enabled } });
}

export function shortOfPrograms(site: Site): Site {
  const { phases } = withoutPrograms(site);
  return { ...site, phases: { ...phases, handler: [refuseScript, forbidExec, ...phases.handler] } };
}
