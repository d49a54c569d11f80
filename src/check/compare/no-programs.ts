import { Option } from '../../config/options.ts';
import { structure } from '../../config/structure.ts';
import { CGI_TYPE } from '../../directives/cgi/handler.ts';
import { cgiModuleOf } from '../../directives/cgi/settings.ts';
import { CGI_HANDLER } from '../../directives/handlers.ts';
import { withholdsProgram } from '../../request/imagined.ts';
import type { Handler } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { handlerOf } from '../../request/run.ts';
import type { Site } from '../../request/site.ts';

/** Any filter counts, because mod_filter can put INCLUDES behind a name of its own. */
const mayExec = ({ outputFilters, settings }: Request): boolean =>
  outputFilters.length > 0 && (settings.of(structure).options.enabled & Option.IncludesWithExec) !== 0;

const mayRunProgram = (request: Request): boolean =>
  cgiModuleOf(request) !== undefined && ([CGI_HANDLER, CGI_TYPE].includes(handlerOf(request)) || mayExec(request));

const withhold: Handler = (request) =>
  mayRunProgram(request) && withholdsProgram(request.exchange, request.filename) ? 500 : undefined;

/** The same site, where an imagined exchange stops short of every handler that could start a program. */
export const withoutPrograms = (site: Site): Site => ({
  ...site,
  phases: { ...site.phases, handler: [withhold, ...site.phases.handler] },
});
