/** Finds what loading does not: faults in `.htaccess` files, and lines that Apache accepts in silence. */
import type { Config } from '../../config/config.ts';
import { type Diagnostic, isError, type Source } from '../../config/diagnostic.ts';
import { type Disk, DiskError, infoOf } from '../../disk/disk.ts';
import { overridesAt } from '../../request/walk.ts';
import type { Bytes } from '../../text/bytes.ts';
import { folderOf } from '../../text/path.ts';
import { EVERY_RIGHT, readNamed } from './access-files.ts';
import { Auditor, checkLines } from './auditor.ts';
import { Findings } from './findings.ts';
import { type Folder, mountsOf, namedIn, waysTo } from './mounts.ts';
import { Probe } from './probe.ts';
import { onSkeleton } from './skeleton.ts';
import { Tree } from './tree.ts';
import type { Survey } from './visit.ts';
import { checkHiddenFolders } from './warnings/aliases.ts';
import { checkDirectorySlashAlone } from './warnings/directory-slash.ts';
import { checkFileIsRead } from './warnings/never-read.ts';

export interface AuditOptions {
  /** Also check every `.htaccess` under the document roots and aliases. */
  readonly htaccess?: boolean;
  /** The site's files are on another machine: do not look at them. */
  readonly offline?: boolean;
  readonly onProgress?: (folders: number, path: Bytes) => void;
}

/** These keep a plain check quick, however large the site. A folder's size is that of its list of names. */
const MAX_SHALLOW_FOLDERS = 32;
const MAX_SHALLOW_FOLDER_BYTES = 128 * 1024;

/** The roots first, since every host may inherit the same aliases. */
function shallowFolders(mounts: readonly Folder[], exists: (folder: Folder) => boolean): Folder[] {
  const tops = [...mounts.filter(({ url }) => url === '/'), ...mounts.filter(({ url }) => url !== '/')];
  const someOf = (folders: Folder[]): Folder[] => folders.filter(exists).slice(0, MAX_SHALLOW_FOLDERS);
  return someOf(someOf(tops).flatMap((mount) => [mount, ...namedIn(mount)]));
}

function listIfSmall(disk: Disk, path: Bytes): Bytes[] | undefined {
  const names = (infoOf(disk, path)?.size ?? 0) > MAX_SHALLOW_FOLDER_BYTES ? undefined : disk.list(path);
  return names instanceof DiskError ? undefined : names?.sort();
}

async function glance(auditor: Auditor, folders: readonly Folder[]): Promise<void> {
  const { disk } = auditor.survey.config.environment;
  for (const folder of folders) await auditor.examineFolder(folder, listIfSmall(disk, folder.path));
}

async function scan(auditor: Auditor, { onProgress }: AuditOptions): Promise<void> {
  const { survey } = auditor;
  let count = 0;
  for (const server of new Set(survey.mounts.map((mount) => mount.server))) {
    const tree = new Tree(survey, (folder, names) => {
      onProgress?.(++count, folder.path);
      return auditor.examineFolder(folder, names);
    });
    await tree.scan(survey.mounts.filter((mount) => mount.server === server));
  }
}

async function createAuditor(config: Config, mounts: readonly Folder[], sight: Survey['sight']): Promise<Auditor> {
  const findings = new Findings(config.diagnostics);
  return new Auditor({ config, mounts, sight, findings, probe: await Probe.of(config) });
}

/** Further diagnostics for a loaded configuration, which may have errors. It binds, writes and runs nothing. */
export async function audit(config: Config, options: AuditOptions): Promise<Diagnostic[]> {
  const sight = options.offline ? 'none' : options.htaccess ? 'deep' : 'shallow';
  const mounts = mountsOf(config);
  const { disk } = config.environment;
  const folders = shallowFolders(mounts, ({ path }) => sight === 'none' || infoOf(disk, path) !== undefined);
  const paths = folders.map(({ path }) => path);
  const auditor = await createAuditor(sight === 'none' ? onSkeleton(config, paths) : config, mounts, sight);
  await auditor.examineFile(config.mainServer.section);
  if (auditor.trustsPipeline) checkHiddenFolders(auditor.survey);
  await (sight === 'deep' ? scan(auditor, options) : glance(auditor, folders));
  auditor.finish();
  const { all } = auditor.survey.findings;
  if (sight === 'deep') return all;
  // The pipeline reads the `.htaccess` files on its way, but their lines were not asked about.
  return all.filter(
    ({ code, place }) => !place || code === 'htaccess-never-read' || isFromConfig(config, place.source),
  );
}

/** A macro's text is not among the sources, and is included from one. */
const isFromConfig = (config: Config, source: Source): boolean =>
  config.sources.includes(source) || (!!source.includedFrom && isFromConfig(config, source.includedFrom.source));

function auditAlone(path: Bytes, config: Config): Diagnostic[] {
  const findings = new Findings([]);
  const section = readNamed(config, path, EVERY_RIGHT, findings);
  if (section) {
    checkLines(section, findings);
    checkDirectorySlashAlone(section, findings);
  }
  return findings.all;
}

/** `path` is absolute. If `standalone`, `config` only supplies the modules, and every override is assumed. */
export async function auditHtaccess(
  path: Bytes,
  config: Config,
  options: AuditOptions & { readonly standalone: boolean },
): Promise<Diagnostic[]> {
  if (options.standalone) return auditAlone(path, config);
  const mounts = mountsOf(config);
  const auditor = await createAuditor(config, mounts, options.offline ? 'none' : 'shallow');
  const { findings } = auditor.survey;
  const ways = waysTo(mounts, folderOf(path));
  const servers = ways.length > 0 ? ways.map(({ server }) => server) : [config.mainServer];
  const granted = servers.flatMap((server) => overridesAt(server, folderOf(path)).rights ?? []);
  if (granted.length === 0) checkFileIsRead(auditor.survey, servers, path);
  for (const rights of granted.length > 0 ? granted : [EVERY_RIGHT]) {
    const section = readNamed(config, path, rights, findings);
    if (section) await auditor.examineFile(section);
  }
  if (!options.offline) await glance(auditor, ways.slice(0, MAX_SHALLOW_FOLDERS));
  auditor.finish();
  return findings.all.filter((one) => isError(one) || one.place?.source.path === path);
}
