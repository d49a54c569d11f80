/** Renders a template from a folder, for the server and for static export alike. */
import { type FileInfo, isSameFile } from '../../disk/disk.ts';
import { type Entry, IndexFlag, type View } from '../../listing/model.ts';
import { indexSettings } from '../../listing/settings.ts';
import type { Directory, Limits, PageData, PageOptions } from '../../render/template/data.ts';
import { RenderingStopped } from '../../render/template/meter.ts';
import type { Write } from '../../render/template/page.ts';
import { renderTemplate } from '../../render/template/template.ts';
import { collect } from '../../request/body.ts';
import { settle } from '../../request/exchange.ts';
import type { Request } from '../../request/request.ts';
import { signature } from '../../request/self.ts';
import { type Bytes, fromBuffer } from '../../text/bytes.ts';
import { withSlash } from '../../text/path.ts';
import { findInsert } from '../autoindex/inserts.ts';
import { type Folder, openSubfolder } from '../autoindex/subfolder.ts';
import type { LoadedTemplate } from './choice.ts';
import { Learner } from './facts/learner.ts';
import { thumbnailQuery } from './thumbnails/make.ts';

const MEBIBYTE = 1024 * 1024;
const MAX_INSERT_BYTES = 4 * MEBIBYTE;

const HTACCESS_LIMITS: Limits = { steps: 5_000_000, outputBytes: 16 * MEBIBYTE, seconds: 10, treeEntries: 20_000 };
const SERVER_LIMITS: Limits = { steps: Infinity, outputBytes: 256 * MEBIBYTE, seconds: Infinity, treeEntries: 100_000 };
const NO_LIMITS: Limits = { steps: Infinity, outputBytes: Infinity, seconds: Infinity, treeEntries: Infinity };

export interface FolderOptions extends PageOptions, Pick<PageData, 'share'> {
  /** Opens the subfolders of trees and recursive totals. By default they are as the client would list them. */
  readonly openSubfolder?: (parent: Folder, entry: Entry) => Promise<Folder | undefined>;
}

/** A template can show every column, so its view must be one that sorts by them. */
export const withDetails = (view: View): View => ({ ...view, flags: view.flags | IndexFlag.FancyIndexing });

const openAsClient = ({ request, listing }: Folder, entry: Entry): Promise<Folder | undefined> =>
  openSubfolder(request, entry, listing.view);

async function readInsert(request: Request, which: 'header' | 'readme' | 'signature'): Promise<Bytes | undefined> {
  if (which === 'signature') return settle(() => signature(request));
  const { headerName, readmeName } = request.settings.of(indexSettings);
  const insert = await (which === 'header'
    ? findInsert(request, 'HeaderName', headerName)
    : findInsert(request, 'ReadmeName', readmeName));
  if (!insert) return undefined;
  const whole = await collect(insert.body, MAX_INSERT_BYTES);
  if (!whole) throw new RenderingStopped(`its ${which} has more than ${MAX_INSERT_BYTES} bytes`);
  return fromBuffer(whole);
}

function directoryOf(top: Folder, { isTrusted }: LoadedTemplate, options: FolderOptions): Directory {
  const open = options.openSubfolder ?? openAsClient;
  const learner = new Learner(isTrusted);
  const wrap = (folder: Folder, above: readonly (FileInfo | undefined)[]): Directory => ({
    listing: folder.listing,
    serverPath: isTrusted ? withSlash(folder.request.filename) : undefined,
    learn: (fact, entry) => learner.learn(fact, folder.request, entry),
    open: async (entry) => {
      const { file } = entry;
      // A link to a folder above would lead round and round.
      if (above.some((other) => file && other && isSameFile(file, other))) return undefined;
      const inner = await open(folder, entry);
      return inner && wrap(inner, [...above, file]);
    },
  });
  return wrap(top, [top.request.file]);
}

/**
 * Renders `folder`, whose entries may have been filtered or cut into pages, and passes the page to `write` in pieces.
 * `template` comes from `loadTemplate` or `templateFor`. Rejects with `RenderingStopped` or `RegexTimeout`.
 */
export function renderFolder(
  template: LoadedTemplate,
  folder: Folder,
  write: Write,
  options: FolderOptions = {},
): Promise<void> {
  const { request } = folder;
  const data: PageData = {
    ...options,
    directory: directoryOf(folder, template, options),
    limits: !template.isTrusted ? HTACCESS_LIMITS : options.isExport ? NO_LIMITS : SERVER_LIMITS,
    insert: (which) => readInsert(request, which),
    thumbnailQuery,
    isAbandoned: () => !options.isExport && request.exchange.hasEnded,
  };
  return renderTemplate(template.compiled, data, write);
}
