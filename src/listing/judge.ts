/** Each entry goes through the pipeline, which is why a file that cannot be fetched is not listed. */
import type { FileInfo } from '../disk/disk.ts';
import { Cell, type FileTable, RowKind } from '../disk/file-table.ts';
import { Inquiry, type Listed, Member, Precedents } from '../request/precedents.ts';
import type { Request } from '../request/request.ts';
import { isRedirect, isSuccess } from '../request/status.ts';
import { folderUriOf, lookUpEntry } from '../request/subrequest.ts';
import type { Bytes } from '../text/bytes.ts';
import { decorateFile, decorateSubfolder } from './decorate.ts';
import { type Decoration, hasFlag, type View } from './model.ts';
import { type IndexSettings, indexSettings } from './settings.ts';

/** What an entry's sub-request tells. */
export interface Verdict extends Decoration {
  readonly contentType: Bytes | undefined;
  /** What the sub-request has come to stand for, such as a folder's index file. Apache shows the date of that. */
  readonly standIn: FileInfo | undefined;
}

function verdictOf({ icon, alt, description }: Decoration, contentType?: Bytes, standIn?: FileInfo): Verdict {
  return { icon, alt, description, contentType, standIn };
}

export const UNLISTED = verdictOf({});

/** Judges the entries of one directory for one client. */
export class Judge {
  private readonly ofFiles = new Precedents<Verdict>();
  private readonly ofFolders = new Precedents<Verdict>();
  private readonly settings: IndexSettings;
  private readonly listed: Listed;

  constructor(
    private readonly directory: Request,
    private readonly view: View,
  ) {
    this.settings = directory.settings.of(indexSettings);
    this.listed = { folder: directory.folder, folderUri: folderUriOf(directory) };
  }

  verdictOn(files: FileTable, row: number): Verdict {
    const kind = files.read(row, Cell.kind);
    if (kind === RowKind.absent) return UNLISTED;
    const isFolder = kind === RowKind.directory;
    const member = new Member(this.listed, files.nameAt(row), isFolder ? '/' : '');
    const precedents = isFolder ? this.ofFolders : this.ofFiles;
    return precedents.find(member) ?? this.lookUp(member, files.fileAt(row), precedents);
  }

  private lookUp(member: Member, file: FileInfo, precedents: Precedents<Verdict>): Verdict {
    const inquiry = new Inquiry();
    const sub = lookUpEntry(this.directory, member.entry, file, { inquiry, member });
    const verdict = this.isListed(sub) ? this.describe(sub, file) : UNLISTED;
    precedents.add(inquiry, verdict);
    return verdict;
  }

  private describe(sub: Request, file: FileInfo): Verdict {
    const standIn = sub.share || sub.file === file ? undefined : sub.file;
    if (file.kind === 'directory') return verdictOf(decorateSubfolder(this.settings, sub), undefined, standIn);
    return verdictOf(decorateFile(this.settings, sub, hasFlag(this.view, 'ScanHTMLTitles')), sub.contentType, standIn);
  }

  private isListed({ kind, status }: Request): boolean {
    if (kind === undefined) return false;
    return status === 401 || status === 403
      ? hasFlag(this.view, 'ShowForbidden')
      : isSuccess(status) || isRedirect(status);
  }
}
