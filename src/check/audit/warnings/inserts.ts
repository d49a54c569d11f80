/** A `HeaderName` or `ReadmeName` that listings leave out, which Apache does without a word. */
import type { Statement } from '../../../config/directive.ts';
import { infoOf } from '../../../disk/disk.ts';
import { mediaTypeOf } from '../../../request/run.ts';
import { type Bytes, lowerCase } from '../../../text/bytes.ts';
import { isAbsoluteUrl } from '../../../text/path.ts';
import type { AuditCode } from '../findings.ts';
import { lastLineOf, linesOf, wordsOf } from '../lines.ts';
import { serverSections } from '../mounts.ts';
import { type Answer, isMissing, leadsTo, type Role } from '../probe.ts';
import {
  allowsListings,
  type FolderCheck,
  isListed,
  isPublic,
  mayHaveSubfolders,
  someSubfolders,
  type Survey,
  type Visit,
  visitFolder,
} from '../visit.ts';

/** The custom is that any folder may have a file of such a name, and most have none. */
const CUSTOMARY_NAME = /^(HEADER|README|FOOTER)(\.\w+)?$/;

const nameIn = (line: Statement): Bytes => wordsOf(line)[0] ?? '';

export class InsertCheck implements FolderCheck {
  /** For each relative name, whether it is known to be in no folder so far. */
  private readonly isNowhere = new Map<Statement, boolean>();

  constructor(
    private readonly survey: Survey,
    private readonly directive: 'HeaderName' | 'ReadmeName',
  ) {}

  async visit(visit: Visit): Promise<void> {
    const line = allowsListings(this.survey, visit) ? lastLineOf(visit.sections, this.directive) : undefined;
    if (!line) return;
    const answer = this.lookUp(visit, line, 'insider');
    if (leadsTo(answer, 'file')) await this.checkUsable(visit, line, answer);
    if (isAbsoluteUrl(nameIn(line))) this.warn(line, 'insert-missing', 'is never fetched: give a path on this server');
    else if (!nameIn(line).startsWith('/')) await this.noteRelative(visit, line, answer);
    else if (isMissing(answer)) this.warnMissing(line, answer);
  }

  finish(): void {
    for (const [line, isNowhere] of this.isNowhere) {
      if (isNowhere)
        this.warn(
          line,
          'insert-missing',
          'is in none of the folders that it applies to: create it, or correct the name',
        );
    }
  }

  private warnMissing(line: Statement, { request }: Answer): void {
    const isFilePath = infoOf(this.survey.config.environment.disk, nameIn(line))?.kind === 'file';
    const wayOut = isFilePath ? "give the file's URL, not its path on the disk" : 'create it, or correct the URL';
    const path = request.filename + request.pathInfo || request.uri;
    this.warn(line, 'insert-missing', `leads to ${path}, which does not exist: ${wayOut}`);
  }

  private async checkUsable(visit: Visit, line: Statement, { request }: Answer): Promise<void> {
    const type = lowerCase(mediaTypeOf(request.contentType));
    if (!type.startsWith('text/') && type !== 'application/xhtml+xml') {
      const cause = `${request.filename} has ${type ? `the type ${type}` : 'no type'}`;
      this.warn(
        line,
        'insert-not-text',
        `is left out, because ${cause}: give it text/html or text/plain with AddType or ForceType`,
      );
    } else if (this.lookUp(visit, line, 'stranger').status === 403 && (await isPublic(this.survey, visit))) {
      this.warn(line, 'insert-missing', `is left out, because access to ${request.filename} is denied: grant it`);
    }
  }

  private async noteRelative(visit: Visit, line: Statement, answer: Answer): Promise<void> {
    const { survey } = this;
    const isServerWide = linesOf(serverSections(survey.config, visit.server), this.directive).includes(line);
    const isCustomary = CUSTOMARY_NAME.test(nameIn(line));
    const isMeantAsOneFile = nameIn(line).includes('/') || !(isServerWide || isCustomary);
    const isTop = !this.isNowhere.has(line);
    if (isTop && isMeantAsOneFile && leadsTo(answer, 'file')) await this.checkSubfolders(visit, line, answer);
    const mayBeElsewhere = isCustomary || (survey.sight !== 'deep' && mayHaveSubfolders(survey, visit));
    this.isNowhere.set(line, (this.isNowhere.get(line) ?? true) && isMissing(answer) && !mayBeElsewhere);
  }

  private async checkSubfolders(visit: Visit, line: Statement, { request }: Answer): Promise<void> {
    let lacking: Visit | undefined;
    for (const folder of someSubfolders(this.survey, visit)) {
      const inner = await visitFolder(this.survey, folder);
      if (!inner || lastLineOf(inner.sections, this.directive) !== line) continue;
      if (!isMissing(this.lookUp(inner, line, 'insider'))) return;
      if (await isListed(this.survey, inner)) lacking ??= inner;
    }
    if (!lacking) return;
    const cause = `starts from each listed folder, so ${lacking.url} goes without it`;
    this.warn(line, 'insert-not-in-subfolders', `${cause}: write ${request.uri} to show it everywhere`);
  }

  private lookUp({ server, url }: Visit, line: Statement, role: Role): Answer {
    return this.survey.probe.include(server, url, nameIn(line), role);
  }

  private warn(line: Statement, code: AuditCode, fault: Bytes): void {
    this.survey.findings.warn(line.place, code, `${this.directive} ${nameIn(line)} ${fault}`, nameIn(line));
  }
}
