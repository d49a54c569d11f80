/** A `<Location>` whose access rules replace those that shut a folder. */
import { formatPlace } from '../../../config/diagnostic.ts';
import type { Section } from '../../../config/section.ts';
import { structure } from '../../../config/structure.ts';
import { escapePath } from '../../../text/escape.ts';
import { folderOf } from '../../../text/path.ts';
import { lastLineOf } from '../lines.ts';
import { type FolderCheck, isPublic, type Survey, type Visit } from '../visit.ts';
import { ACCESS_RULES } from './mixed-access.ts';

const hasRules = (section: Section): boolean => lastLineOf([section], ...ACCESS_RULES) !== undefined;

/** To open one part of what is shut further up, as under `<Directory />`, is an exception made on purpose. */
function isAboutThisFolder({ server, path }: Visit, section: Section): boolean {
  const directory = server.settings.of(structure).directories.find((one) => one === section);
  if (directory) return directory.regex !== undefined || (directory.glob?.(path) ?? directory.path === path);
  return typeof section.origin === 'string' && folderOf(section.origin) === path;
}

export const reopeningCheck = (survey: Survey): FolderCheck => ({
  async visit(visit) {
    const { server, url, sections, walked } = visit;
    const locations: readonly Section[] = server.settings.of(structure).locations;
    const opening = lastLineOf(
      sections.filter((section) => locations.includes(section)),
      ...ACCESS_RULES,
    );
    const shut = opening && walked.sections.findLast(hasRules);
    const rule = shut && isAboutThisFolder(visit, shut) ? lastLineOf([shut], ...ACCESS_RULES) : undefined;
    if (!opening || !rule || !(await isPublic(survey, visit))) return;
    const withoutLocations = { ...server, settings: server.settings.with(structure, { locations: [] }) };
    const { status, request } = await survey.probe.ask(withoutLocations, escapePath(url), 'stranger');
    if ((status !== 401 && status !== 403) || request.admitted || request.walked?.folder !== walked.folder) return;
    const cause = `<Location> is merged last, so this line replaces the rule at ${formatPlace(rule.place)}`;
    const message = `${url} is open to all: ${cause}; move it into a <Directory>`;
    survey.findings.warn(opening.place, 'location-reopens-directory', message);
  },
});
