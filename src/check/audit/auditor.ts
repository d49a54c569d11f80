/** Shows sections and folders to the warnings that concern them. */
import { isError } from '../../config/diagnostic.ts';
import type { Section } from '../../config/section.ts';
import { structure } from '../../config/structure.ts';
import { overridesAt } from '../../request/walk.ts';
import type { Bytes } from '../../text/bytes.ts';
import { readFirstOf } from './access-files.ts';
import type { Findings } from './findings.ts';
import { withInnerSections } from './lines.ts';
import type { Folder } from './mounts.ts';
import { type FolderCheck, type Survey, type Visit, visitFolder } from './visit.ts';
import { checkAliasOrder } from './warnings/aliases.ts';
import { charsetCheck } from './warnings/charset.ts';
import { checkComments } from './warnings/comments.ts';
import { directorySlashCheck } from './warnings/directory-slash.ts';
import { checkPasswordFiles, exposureCheck } from './warnings/exposure.ts';
import { fancyCheck } from './warnings/fancy.ts';
import { iconCheck } from './warnings/icons.ts';
import { checkSigns, inheritanceCheck } from './warnings/index-options.ts';
import { InsertCheck } from './warnings/inserts.ts';
import { checkMixedAccess, mixedAccessCheck } from './warnings/mixed-access.ts';
import { checkNeverRead } from './warnings/never-read.ts';
import { checkOverrideList } from './warnings/override-list.ts';
import { reopeningCheck } from './warnings/reopening.ts';
import { templateCheck } from './warnings/templates.ts';

/** These change no answer of the pipeline that a warning rests on. */
const HARMLESS_ERRORS = ['missing-folder', 'unknown-account'];

const SECTION_CHECKS = [checkComments, checkOverrideList, checkSigns, checkAliasOrder, checkMixedAccess];
const SETTINGS_CHECKS = [inheritanceCheck, fancyCheck, directorySlashCheck, mixedAccessCheck, reopeningCheck];

function folderChecks(survey: Survey): FolderCheck[] {
  const checks = SETTINGS_CHECKS.map((create) => create(survey));
  if (survey.sight === 'none') return checks;
  const inserts = [new InsertCheck(survey, 'HeaderName'), new InsertCheck(survey, 'ReadmeName')];
  return [...checks, ...inserts, iconCheck(survey), charsetCheck(survey), exposureCheck(survey), templateCheck(survey)];
}

/** The warnings that need nothing but the lines of a file. */
export function checkLines(top: Section, findings: Findings): void {
  for (const section of withInnerSections(top)) for (const check of SECTION_CHECKS) check(section, findings);
}

export class Auditor {
  /** A line that failed to load may be the very one that denies or maps a URL, and then the pipeline misleads. */
  readonly trustsPipeline: boolean;
  private readonly checks: readonly FolderCheck[];

  constructor(readonly survey: Survey) {
    this.trustsPipeline = !survey.config.diagnostics.some((one) => isError(one) && !HARMLESS_ERRORS.includes(one.code));
    this.checks = folderChecks(survey);
  }

  /** The main configuration, or an `.htaccess`. */
  async examineFile(top: Section): Promise<void> {
    checkLines(top, this.survey.findings);
    if (this.trustsPipeline && this.survey.sight !== 'none') await checkPasswordFiles(this.survey, top);
  }

  async examineFolder(folder: Folder, names: readonly Bytes[] | undefined): Promise<Visit | undefined> {
    if (this.survey.sight === 'deep') await this.examineHtaccess(folder);
    if (!this.trustsPipeline) return undefined;
    checkNeverRead(this.survey, folder);
    const visit = await visitFolder(this.survey, folder, names);
    if (visit) for (const check of this.checks) await check.visit(visit);
    return visit;
  }

  finish(): void {
    for (const check of this.checks) check.finish?.();
  }

  private async examineHtaccess({ server, path }: Folder): Promise<void> {
    const { config, findings } = this.survey;
    const { rights } = overridesAt(server, path);
    const section =
      rights && readFirstOf(config, path, server.settings.of(structure).accessFileNames, rights, findings);
    if (section) await this.examineFile(section);
  }
}
