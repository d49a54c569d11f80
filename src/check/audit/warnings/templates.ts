/** A template that an `.htaccess` names is found by its URL, and so is not checked when the configuration loads. */
import { templateSettings } from '../../../directives/index-template/choice.ts';
import { TemplateError, templateFor } from '../../../directives/index-template/index.ts';
import type { Request } from '../../../request/request.ts';
import { escapePath } from '../../../text/escape.ts';
import { leadsTo } from '../probe.ts';
import { allowsListings, type FolderCheck, type Survey } from '../visit.ts';

function faultOf(request: Request): TemplateError | undefined {
  try {
    const template = templateFor(request);
    return template instanceof TemplateError ? template : undefined;
  } catch {
    // Its lookup needs the network, which a probe never uses.
    return undefined;
  }
}

export const templateCheck = (survey: Survey): FolderCheck => ({
  async visit(visit) {
    const { choice } = visit.settings.of(templateSettings);
    if (choice?.htaccessFolder === undefined || !allowsListings(survey, visit)) return;
    const answer = await survey.probe.ask(visit.server, escapePath(visit.url), 'insider');
    const fault = leadsTo(answer, 'directory') ? faultOf(answer.request) : undefined;
    if (fault) survey.findings.add(fault.toDiagnostic(choice.place));
  },
});
