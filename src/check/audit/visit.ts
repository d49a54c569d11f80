/** A folder with the settings that the pipeline gives it: what the warnings about folders look at. */
import type { Config } from '../../config/config.ts';
import { Option } from '../../config/options.ts';
import type { Section } from '../../config/section.ts';
import type { Settings } from '../../config/settings.ts';
import { structure } from '../../config/structure.ts';
import { infoOf } from '../../disk/disk.ts';
import type { Walked } from '../../request/walk.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import type { Findings } from './findings.ts';
import { below, type Folder, serverSections } from './mounts.ts';
import { leadsTo, type Probe } from './probe.ts';

const MAX_SAMPLED_NAMES = 200;
const MAX_SAMPLED_SUBFOLDERS = 3;

/** What the checks of one audit share. */
export interface Survey {
  readonly config: Config;
  readonly mounts: readonly Folder[];
  readonly probe: Probe;
  readonly findings: Findings;
  /** How much of the site's files is seen. With `none`, the disk holds only empty folders. */
  readonly sight: 'none' | 'shallow' | 'deep';
}

export interface Visit extends Folder {
  readonly url: Bytes;
  /** Undefined if the folder was not read. */
  readonly names: readonly Bytes[] | undefined;
  readonly settings: Settings;
  /** All that is merged into `settings`, from the main server on. */
  readonly sections: readonly Section[];
  readonly walked: Walked;
}

/** A check that is shown each folder, from the top down, and may keep its verdict until it has seen them all. */
export interface FolderCheck {
  visit(visit: Visit): Promise<void> | void;
  finish?(): void;
}

/** Undefined if the folder's URL does not get there, as after a redirect or an error in an `.htaccess`. */
export async function visitFolder(
  survey: Survey,
  folder: Folder,
  names?: readonly Bytes[],
): Promise<Visit | undefined> {
  const { server, path, url } = folder;
  if (url === undefined) return undefined;
  const { request, status } = await survey.probe.ask(server, escapePath(url), 'settings');
  const { settings, walked } = request;
  if (status !== 200 || walked?.folder !== path) return undefined;
  const sections = [...serverSections(survey.config, server), ...request.sections];
  return { ...folder, url, names, settings, sections, walked };
}

/** Whether the settings allow listings. This very folder may still have an index file. */
export const allowsListings = ({ config }: Survey, { settings }: Visit): boolean =>
  config.environment.modules.has('autoindex') && (settings.of(structure).options.enabled & Option.Indexes) !== 0;

export const isListed = async (survey: Survey, visit: Visit): Promise<boolean> =>
  allowsListings(survey, visit) &&
  leadsTo(await survey.probe.ask(visit.server, escapePath(visit.url), 'insider'), 'directory');

export async function isPublic({ probe }: Survey, { server, url }: Visit): Promise<boolean> {
  return (await probe.ask(server, escapePath(url), 'stranger')).request.admitted;
}

/** A few of the visible subfolders. */
export function someSubfolders({ config }: Survey, visit: Visit): Folder[] {
  return (visit.names ?? [])
    .slice(0, MAX_SAMPLED_NAMES)
    .filter((name) => !name.startsWith('.') && infoOf(config.environment.disk, visit.path + name)?.kind === 'directory')
    .slice(0, MAX_SAMPLED_SUBFOLDERS)
    .map((name) => below(visit, `${name}/`));
}

export const mayHaveSubfolders = (survey: Survey, visit: Visit): boolean =>
  (visit.names?.length ?? Infinity) > MAX_SAMPLED_NAMES || someSubfolders(survey, visit).length > 0;
