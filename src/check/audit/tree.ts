/** Goes through every folder below the mounts of a server, once each. */
import { Option } from '../../config/options.ts';
import { structure } from '../../config/structure.ts';
import { type Disk, DiskError, infoOf } from '../../disk/disk.ts';
import type { Bytes } from '../../text/bytes.ts';
import { below, type Folder } from './mounts.ts';
import type { Survey, Visit } from './visit.ts';

/** Bounds the memory, even on a file system that makes up folders without end. */
const MAX_FOLDERS = 1_000_000;
const LINK_OPTIONS = Option.FollowSymLinks | Option.SymLinksIfOwnerMatch;

type Examine = (folder: Folder, names: readonly Bytes[] | undefined) => Promise<Visit | undefined>;

function identityOf(disk: Disk, path: Bytes): string | undefined {
  const info = infoOf(disk, path);
  return info?.kind === 'directory' ? `${info.device}:${info.inode}` : undefined;
}

const withAncestors = (path: Bytes): Bytes[] =>
  Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1));

export class Tree {
  private readonly disk: Disk;
  private readonly seen = new Set<string>();
  private folders: Folder[] = [];
  /** These wait until no real folder is left, so that a folder is known by its own name if it has one. */
  private links: Folder[] = [];

  constructor(
    private readonly survey: Survey,
    private readonly examine: Examine,
  ) {
    this.disk = survey.config.environment.disk;
  }

  async scan(mounts: readonly Folder[]): Promise<void> {
    this.folders = mounts.filter(({ path }) => identityOf(this.disk, path));
    // A link to a folder above a mount is a loop too, and one to `/` would take in the whole machine.
    for (const path of this.folders.flatMap((mount) => withAncestors(mount.path))) this.claim(path);
    while (this.folders.length > 0) {
      for (const folder of this.folders.splice(0)) await this.enter(folder);
      if (this.folders.length === 0) this.folders = this.links.splice(0).filter(({ path }) => this.claim(path));
    }
  }

  private async enter(folder: Folder): Promise<void> {
    const listed = this.disk.list(folder.path);
    if (listed instanceof DiskError) this.leaveOut(folder, `it cannot be listed (${listed.reason})`);
    const names = listed instanceof DiskError ? undefined : listed.sort();
    const visit = await this.examine(folder, names);
    const options = visit?.walked.settings.of(structure).options.enabled ?? LINK_OPTIONS;
    for (const name of names ?? []) {
      if (this.seen.size + this.links.length >= MAX_FOLDERS) {
        if (this.survey.findings.isFirst('too many folders'))
          this.leaveOut(folder, `${MAX_FOLDERS} folders are the limit`);
        return;
      }
      this.consider(below(folder, `${name}/`), (options & LINK_OPTIONS) !== 0);
    }
  }

  private consider(entry: Folder, followsLinks: boolean): void {
    const info = this.disk.lstat(entry.path.slice(0, -1));
    if (info instanceof DiskError) return;
    if (info.kind === 'directory' && this.claim(entry.path)) this.folders.push(entry);
    if (info.kind === 'link' && followsLinks && identityOf(this.disk, entry.path)) this.links.push(entry);
  }

  /** Whether this is a folder that was not met before. */
  private claim(path: Bytes): boolean {
    const identity = identityOf(this.disk, path);
    return identity !== undefined && this.seen.size < this.seen.add(identity).size;
  }

  private leaveOut({ path, mountedBy }: Folder, reason: Bytes): void {
    const message = `the folders below ${path} are not checked: ${reason}`;
    this.survey.findings.add({ severity: 'warning', code: 'scan-incomplete', message, place: mountedBy?.place });
  }
}
