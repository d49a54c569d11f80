/** Each entry goes through the pipeline, which is why a file that cannot be fetched is not listed. */
import type { FileInfo } from '../disk/disk.ts';
import { Cell, type FileTable, RowKind } from '../disk/file-table.ts';
import { Inquiry, type Named, Precedents } from '../request/precedents.ts';
import type { Request } from '../request/request.ts';
import { isRedirect, isSuccess } from '../request/status.ts';
import { folderUriOf, lookUpEntry } from '../request/subrequest.ts';
import type { Bytes } from '../text/bytes.ts';
import { decorateFile, decorateFolder } from './decorate.ts';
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

class Sibling implements Named {
  constructor(
    private readonly folder: Bytes,
    private readonly folderUri: Bytes,
    readonly name: Bytes,
  ) {}

  get filename(): Bytes {
    return this.folder + this.name;
  }

  get uri(): Bytes {
    return this.folderUri + this.name;
  }
}

/** Judges the entries of one directory for one client. */
export class Judge {
  private readonly precedents = new Precedents<Verdict>();
  private readonly settings: IndexSettings;
  private readonly folder: Bytes;
  private readonly folderUri: Bytes;

  constructor(
    private readonly directory: Request,
    private readonly view: View,
  ) {
    this.settings = directory.settings.of(indexSettings);
    this.folder = directory.folder;
    this.folderUri = folderUriOf(directory);
  }

  verdictOn(files: FileTable, row: number): Verdict {
    const kind = files.read(row, Cell.kind);
    if (kind === RowKind.absent) return UNLISTED;
    if (kind === RowKind.directory) return this.lookUpFolder(files.nameAt(row), files.fileAt(row));
    const sibling = new Sibling(this.folder, this.folderUri, files.nameAt(row));
    return this.precedents.find(sibling) ?? this.lookUpFile(sibling, files.fileAt(row));
  }

  private lookUpFolder(name: Bytes, file: FileInfo): Verdict {
    const sub = lookUpEntry(this.directory, name, file);
    if (!this.isListed(sub)) return UNLISTED;
    return verdictOf(decorateFolder(this.settings, sub.folder.slice(0, -1), 'DIR'), undefined, standIn(sub, file));
  }

  private lookUpFile(sibling: Sibling, file: FileInfo): Verdict {
    const sub = lookUpEntry(this.directory, sibling.name, file, new Inquiry(sibling, this.folderUri));
    const scansTitles = hasFlag(this.view, 'ScanHTMLTitles');
    const verdict = this.isListed(sub)
      ? verdictOf(decorateFile(this.settings, sub, scansTitles), sub.contentType, standIn(sub, file))
      : UNLISTED;
    if (sub.inquiry) this.precedents.add(sub.inquiry, verdict);
    return verdict;
  }

  private isListed({ kind, status }: Request): boolean {
    if (kind === undefined) return false;
    return status === 401 || status === 403
      ? hasFlag(this.view, 'ShowForbidden')
      : isSuccess(status) || isRedirect(status);
  }
}

const standIn = (sub: Request, file: FileInfo): FileInfo | undefined =>
  sub.inquiry || sub.file === file ? undefined : sub.file;
