/** An `Alias` that takes the URLs of a later one, or of a real folder. */
import { formatPlace } from '../../../config/diagnostic.ts';
import type { Section } from '../../../config/section.ts';
import { afterPrefix } from '../../../directives/alias/rules.ts';
import { DiskError, infoOf, isSameFile } from '../../../disk/disk.ts';
import { coreSettings } from '../../../request/core-settings.ts';
import { normalizePath, withSlash } from '../../../text/path.ts';
import type { Findings } from '../findings.ts';
import { linesOf, wordsOf } from '../lines.ts';
import type { Survey } from '../visit.ts';

/** Only within a section: a virtual host that overrides an alias of the main server means to. */
export function checkAliasOrder(section: Section, findings: Findings): void {
  const aliases = linesOf([section], 'Alias', 'ScriptAlias').flatMap((line) => {
    const [url, target] = wordsOf(line);
    return url && target ? [{ line, url, target }] : [];
  });
  for (const later of aliases) {
    const first = aliases.find(({ url }) => afterPrefix(later.url, url) !== undefined);
    if (!first || first === later) continue;
    const reached = normalizePath(first.target + (afterPrefix(later.url, first.url) ?? ''));
    const isSameKind = first.line.name.length === later.line.name.length;
    if (isSameKind && withSlash(reached) === withSlash(normalizePath(later.target))) continue;
    const cause = `${first.line.name} ${first.url} at ${formatPlace(first.line.place)} matches first`;
    const wayOut = first.url === later.url ? 'remove one of them' : 'put the longer path first';
    const message = `${later.line.name} ${later.url} is never used: ${cause}; ${wayOut}`;
    findings.warn(later.line.place, 'alias-hides-alias', message, later.url);
  }
}

/** An empty folder of that name is the usual way to make an alias show in a listing. */
export function checkHiddenFolders({ config, mounts, findings }: Survey): void {
  const { disk } = config.environment;
  for (const { server, url, path, mountedBy } of mounts) {
    const { documentRoot } = server.settings.of(coreSettings);
    if (url === undefined || url === '/' || !mountedBy || documentRoot === undefined) continue;
    const hidden = normalizePath(documentRoot + url);
    const real = infoOf(disk, hidden);
    const target = real && infoOf(disk, path);
    if (!real || (target && isSameFile(real, target)) || path.startsWith(hidden)) continue;
    const names = disk.list(hidden);
    if (names instanceof DiskError || names.every((name) => name.startsWith('.'))) continue;
    const cause = `${mountedBy.name} sends ${url} to ${path}`;
    const message = `${cause}, so the files in ${hidden} cannot be reached: rename the folder or the alias`;
    findings.warn(mountedBy.place, 'alias-hides-folder', message, wordsOf(mountedBy)[0]);
  }
}
