/** `DirectorySlash Off` with `Indexes`, which lists a folder in spite of its index file. */
import { Option } from '../../../config/options.ts';
import type { Section } from '../../../config/section.ts';
import { structure } from '../../../config/structure.ts';
import { dirSettings } from '../../../directives/dir.ts';
import { isRedirect } from '../../../request/status.ts';
import { escapePath } from '../../../text/escape.ts';
import { withoutSlash } from '../../../text/path.ts';
import type { Findings } from '../findings.ts';
import { lastLineOf, wordsOf } from '../lines.ts';
import { allowsListings, type FolderCheck, someSubfolders, type Survey } from '../visit.ts';

const MESSAGE =
  'with DirectorySlash Off and Options Indexes, a URL without its last slash lists the folder even if it has an ' +
  'index file: turn DirectorySlash on, or add Options -Indexes';

function warn(sections: readonly Section[], findings: Findings): void {
  const line = lastLineOf(sections, 'DirectorySlash');
  if (line) findings.warn(line.place, 'directory-slash-off', MESSAGE, wordsOf(line)[0]);
}

/** For a file whose surroundings are unknown. */
export function checkDirectorySlashAlone(section: Section, findings: Findings): void {
  const { settings } = section;
  if (!settings.of(dirSettings).redirectToSlash && settings.of(structure).options.enabled & Option.Indexes)
    warn([section], findings);
}

export const directorySlashCheck = (survey: Survey): FolderCheck => ({
  async visit(visit) {
    if (visit.settings.of(dirSettings).redirectToSlash || !allowsListings(survey, visit)) return;
    // A rewrite rule may add the slash instead.
    const url = someSubfolders(survey, visit)[0]?.url ?? visit.url;
    const { status } = await survey.probe.ask(visit.server, escapePath(withoutSlash(url)), 'insider');
    if (!isRedirect(status)) warn(visit.sections, survey.findings);
  },
});
