/** Follows a file name down from the root, gathering `<Directory>` sections and `.htaccess` files, and minding links. */
import type { Server } from '../config/config.ts';
import { formatDiagnostic, isError } from '../config/diagnostic.ts';
import { findHtaccess } from '../config/htaccess.ts';
import { mergeOptions, Option, type Options } from '../config/options.ts';
import { type HtaccessRights, htaccessRights, type Overrides } from '../config/scope.ts';
import type { Section } from '../config/section.ts';
import type { Settings } from '../config/settings.ts';
import { structure } from '../config/structure.ts';
import { type Disk, DiskError, type FileInfo, infoOf } from '../disk/disk.ts';
import type { Bytes } from '../text/bytes.ts';
import { normalizePath, withSlash } from '../text/path.ts';
import { DirectoryTable } from './directory-table.ts';
import type { Named } from './precedents.ts';
import type { Request } from './request.ts';
import { matchesRegex } from './sections.ts';
import type { Status } from './status.ts';

/** The result of a walk. Sub-requests and internal redirects within the same folder take it over. */
export interface Walked {
  readonly folder: Bytes;
  /** The walk itself, if it ended at the folder and holds for the way to any name in there. */
  readonly onward: Walk | undefined;
  readonly settings: Settings;
  readonly sections: readonly Section[];
}

const LINK_OPTIONS = Option.FollowSymLinks | Option.SymLinksIfOwnerMatch;

const followsAnyLink = (options: number): boolean => (options & LINK_OPTIONS) === Option.FollowSymLinks;

/** The target of the link at `path`, if `options` allow following it. */
function followLink(request: Request, path: Bytes, link: FileInfo, options: number): FileInfo | Status {
  const target = options & LINK_OPTIONS ? infoOf(request.site.disk, path) : undefined;
  if (target && (!(options & Option.SymLinksIfOwnerMatch) || target.uid === link.uid)) return target;
  return request.fail(403, 'core', `the symbolic link ${path} is not allowed by Options, or leads nowhere`);
}

/** What is at `path`: its details, undefined for nothing, or the status that refuses it. */
function inspect(request: Request, path: Bytes, options: number): FileInfo | Status | undefined {
  const info = request.site.disk.lstat(path);
  if (!(info instanceof DiskError)) return info.kind === 'link' ? followLink(request, path, info, options) : info;
  return info.code === 'ENOENT' ? undefined : request.fail(403, 'core', `cannot look at ${path}: ${info.reason}`);
}

/** What `path` is itself, without following a link. Undefined if that cannot be learned. */
function kindAt(disk: Disk, path: Bytes): FileInfo['kind'] | 'missing' | undefined {
  const found = disk.lstat(path);
  return found instanceof DiskError ? (found.code === 'ENOENT' ? 'missing' : undefined) : found.kind;
}

/** What a walk needs before the merge is done, and so folds for itself, one section at a time. */
class Gathered {
  readonly sections: Section[] = [];
  options: Options;
  /** Undefined where `.htaccess` files are not read. */
  rights: HtaccessRights | undefined;
  private overrides: Overrides | undefined;
  private overrideList: readonly Bytes[];

  constructor(settings: Settings) {
    ({ options: this.options, overrides: this.overrides, overrideList: this.overrideList } = settings.of(structure));
    this.rights = htaccessRights(this.overrides, this.overrideList);
  }

  add(section: Section): void {
    const own = section.settings.own(structure);
    this.options = mergeOptions(this.options, own.options);
    this.overrides = own.overrides ?? this.overrides;
    this.overrideList = own.overrideList ?? this.overrideList;
    if (own.overrides ?? own.overrideList) this.rights = htaccessRights(this.overrides, this.overrideList);
    this.sections.push(section);
  }
}

/** What an `.htaccess` in `folder` may hold, and the sections that say so. No file on the way can change that. */
export function overridesAt(server: Server, folder: Bytes): Pick<Gathered, 'rights' | 'sections'> {
  const gathered = new Gathered(server.settings);
  for (const { index } of folder.matchAll(/\//g)) {
    for (const section of DirectoryTable.of(server).at(folder.slice(0, index + 1))) gathered.add(section);
  }
  return gathered;
}

class Walk extends Gathered {
  private readonly table: DirectoryTable;

  constructor(private readonly request: Request) {
    super(request.settings);
    this.table = DirectoryTable.of(request.server);
  }

  /** Leaves `filename` at the first part that is not a directory, and the rest in `pathInfo`. */
  run(): Status | undefined {
    const { request } = this;
    const path = request.filename;
    let end = 0;
    let found: FileInfo | Status | 'unchecked' | undefined = 'unchecked';
    while (found === 'unchecked' || (typeof found === 'object' && found.kind === 'directory')) {
      const refusal = this.enter(end < path.length ? path.slice(0, end + 1) : `${path}/`);
      if (refusal) return refusal;
      if (end >= path.length - 1) {
        end = path.length;
        break;
      }
      end = path.indexOf('/', end + 1);
      if (end === -1) end = path.length;
      found = this.step(path.slice(0, end));
    }
    if (typeof found === 'number') return found;
    if (found !== 'unchecked') request.file ??= found;
    request.filename = path.slice(0, end);
    request.pathInfo = path.slice(end) + request.pathInfo;
    return undefined;
  }

  /** Whether going on into `subfolder`, which exists and ends in a slash, would find no rule and no link to check. */
  addsNothing(subfolder: Bytes): boolean {
    const { site, server } = this.request;
    if (this.table.at(subfolder).length > 0) return false;
    if (!followsAnyLink(this.options.enabled) && kindAt(site.disk, subfolder.slice(0, -1)) !== 'directory')
      return false;
    const names = server.settings.of(structure).accessFileNames;
    return !this.rights || !findHtaccess(site.config.environment, subfolder, names, this.rights);
  }

  addRegexSections(): void {
    const { request } = this;
    for (const section of this.table.regexSections) {
      if (section.regex && matchesRegex(request, section.regex, request.filename)) this.sections.push(section);
    }
  }

  /**
   * When the whole path exists and any link may be followed, Apache looks at no part of it. It then takes even the
   * file for a directory, so that `<Directory /a/*>` applies to the file `/a/b`.
   */
  private step(path: Bytes): FileInfo | Status | 'unchecked' | undefined {
    const { enabled } = this.options;
    return this.request.file && followsAnyLink(enabled) ? 'unchecked' : inspect(this.request, path, enabled);
  }

  private enter(folder: Bytes): Status | undefined {
    for (const section of this.table.at(folder)) this.add(section);
    const { file, filename } = this.request;
    if (file?.kind === 'file' && folder.length > filename.length) return undefined;
    const { rights } = this;
    return rights && this.addHtaccess(folder, rights);
  }

  private addHtaccess(folder: Bytes, rights: HtaccessRights): Status | undefined {
    const { request } = this;
    const names = request.server.settings.of(structure).accessFileNames;
    const found = findHtaccess(request.site.config.environment, folder, names, rights);
    if (!found) return undefined;
    if ('error' in found) return request.fail(403, 'core', `cannot read ${found.path}: ${found.error.reason}`);
    const error = found.diagnostics.find(isError);
    if (error) {
      request.log('alert', 'core', formatDiagnostic(error));
      return 500;
    }
    if (!request.main) for (const warning of found.diagnostics) request.log('warn', 'core', formatDiagnostic(warning));
    this.add(found.section);
    return undefined;
  }
}

const folderOfRequest = (request: Request): Bytes =>
  request.kind === 'directory' ? withSlash(request.filename) : request.folder;

const kindOfItself = ({ filename }: Named, disk: Disk): ReturnType<typeof kindAt> => kindAt(disk, filename);

const hasNoRules = ({ filename }: Named, walk: Walk): boolean => walk.addsNothing(filename);

/** Every listing looks for an index file, a header and a readme that are seldom there. */
function isMissingFrom({ folder, onward }: Walked, request: Request): boolean {
  if (request.kind || !onward) return false;
  // A subfolder's shared search for an index file never leaves that subfolder.
  if (request.share?.member.role !== 'in-subfolder' && request.folder !== folder) return false;
  return request.ask(kindOfItself, request.site.disk) === 'missing';
}

/** Most subfolders in a listing have no rules of their own, and so need no walk. */
function walkedWithoutRules(earlier: Walked, request: Request): Walked | undefined {
  const { onward, settings, sections } = earlier;
  const member = request.share?.member;
  if (!onward || member?.role !== 'subfolder' || member.listed.folder !== earlier.folder) return undefined;
  return request.ask(hasNoRules, onward) ? { folder: member.filename, onward, settings, sections } : undefined;
}

function takeOver(request: Request, walked: Walked): void {
  request.walked = walked;
  request.settings = walked.settings;
  request.sections = walked.sections;
}

function reuse(request: Request, walked: Walked): Status | undefined {
  takeOver(request, walked);
  const { enabled } = walked.settings.of(structure).options;
  // Unlike Apache, this also checks the owner where both options are set: a walk would.
  if (followsAnyLink(enabled) || request.kind === 'directory') return undefined;
  if (request.ask(kindOfItself, request.site.disk) === 'file') return undefined;
  const found = inspect(request, request.filename, enabled);
  return typeof found === 'number' ? found : undefined;
}

/** Sets `file`, `pathInfo` and the settings of the directory that `filename` is in. */
export function walkDirectories(request: Request): Status | undefined {
  if (!request.isEntry && !request.share) request.filename = normalizePath(request.filename);
  const earlier = (request.previous ?? request.main)?.walked;
  const known = earlier && (isMissingFrom(earlier, request) ? earlier : walkedWithoutRules(earlier, request));
  if (known) {
    takeOver(request, known);
    return undefined;
  }
  if (!request.kind) request.file = infoOf(request.site.disk, request.filename);
  if (request.kind === 'other')
    return request.fail(403, 'core', `${request.filename} is neither a file nor a directory`);
  if (request.kind && earlier?.folder === folderOfRequest(request)) return reuse(request, earlier);

  const walk = new Walk(request);
  const refusal = walk.run();
  if (refusal) return refusal;
  walk.addRegexSections();
  request.mergeSections(walk.sections);
  const { file, settings, sections, server } = request;
  const leadsOn = file?.kind === 'directory' && DirectoryTable.of(server).regexSections.length === 0;
  request.walked = { folder: folderOfRequest(request), onward: leadsOn ? walk : undefined, settings, sections };
  return undefined;
}
