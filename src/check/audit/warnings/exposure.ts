/** Files that are not meant for visitors, and that anyone can download. */
import type { Section } from '../../../config/section.ts';
import { structure } from '../../../config/structure.ts';
import type { Bytes } from '../../../text/bytes.ts';
import { escapePath } from '../../../text/escape.ts';
import { folderOf, nameOf } from '../../../text/path.ts';
import { linesOf, withInnerSections, wordsOf } from '../lines.ts';
import { type Folder, waysTo } from '../mounts.ts';
import { leadsTo } from '../probe.ts';
import type { FolderCheck, Survey, Visit } from '../visit.ts';

/** The URL at which a stranger gets the file as it is, if there is one. */
async function downloadUrl({ probe }: Survey, { server, path, url }: Folder, name: Bytes): Promise<Bytes | undefined> {
  if (url === undefined) return undefined;
  const answer = await probe.ask(server, escapePath(url + name), 'stranger');
  const { request } = answer;
  const isSent = leadsTo(answer, 'file') && request.filename === path + name;
  return isSent && (request.handler ?? 'default-handler') === 'default-handler' ? url + name : undefined;
}

export async function checkPasswordFiles(survey: Survey, top: Section): Promise<void> {
  const { config, mounts, findings } = survey;
  for (const line of linesOf(withInnerSections(top), 'AuthUserFile', 'AuthDBMUserFile')) {
    const [word = ''] = wordsOf(line);
    const path = config.environment.resolvePath(word);
    if (!findings.isFirst('secret', path)) continue;
    for (const way of waysTo(mounts, folderOf(path))) {
      const url = await downloadUrl(survey, way, nameOf(path));
      if (url === undefined) continue;
      const message = `anyone can download this password file as ${url}: move it out of the folders that are served`;
      findings.warn(line.place, 'exposed-password-file', message, word);
    }
  }
}

async function checkHtFiles(survey: Survey, visit: Visit): Promise<void> {
  const { accessFileNames } = visit.server.settings.of(structure);
  const names = visit.names ?? [...accessFileNames, '.htpasswd'];
  for (const name of names.filter((one) => /^\.ht(?!ml)/.test(one) || accessFileNames.includes(one))) {
    const url = await downloadUrl(survey, visit, name);
    if (url === undefined || !survey.findings.isFirst('secret', visit.path + name)) continue;
    const denial = `"Require all denied" in <Files "${name.startsWith('.ht') ? '.ht*' : name}">`;
    const message = `anyone can download ${url}: put ${denial}, and let no <Location> grant access over it`;
    survey.findings.warn(visit.mountedBy?.place, 'exposed-ht-file', message);
  }
}

async function checkRepository(survey: Survey, visit: Visit): Promise<void> {
  if (visit.names && !visit.names.includes('.git')) return;
  const url = (await downloadUrl(survey, visit, '.git/HEAD')) ?? (await downloadUrl(survey, visit, '.git/config'));
  if (url === undefined) return;
  const message = `anyone can download ${url}, and the repository with it: add RedirectMatch 404 "/\\.git(/|$)"`;
  survey.findings.warn(visit.mountedBy?.place, 'exposed-repository', message);
}

export const exposureCheck = (survey: Survey): FolderCheck => ({
  async visit(visit) {
    await checkHtFiles(survey, visit);
    await checkRepository(survey, visit);
  },
});
