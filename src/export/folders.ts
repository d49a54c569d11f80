/** The folders of the site as the export shows them: filtered, and in the order that was asked for. */
import { getsListing } from '../directives/autoindex/handler.ts';
import { type Folder, openSubfolder } from '../directives/autoindex/subfolder.ts';
import { templateSettings } from '../directives/index-template/choice.ts';
import { withDetails } from '../directives/index-template/index.ts';
import { type Entry, hasFlag, IndexFlag, unpack, type View } from '../listing/model.ts';
import { scan } from '../listing/scan.ts';
import { indexSettings } from '../listing/settings.ts';
import { sortEntries } from '../listing/sort.ts';
import { viewOf } from '../listing/view.ts';
import type { Request } from '../request/request.ts';
import type { Bytes } from '../text/bytes.ts';
import { escapePath } from '../text/escape.ts';
import { withoutSlash, withSlash } from '../text/path.ts';
import type { Filter } from './filters.ts';
import type { ExportOptions } from './options.ts';
import type { Visitor } from './visitor.ts';

/** A path here is decoded, starts below `rootUri`, and for a folder is empty or ends in a slash. */
export class Folders {
  constructor(
    readonly visitor: Visitor,
    readonly rootUri: Bytes,
    readonly filter: Filter,
    private readonly options: ExportOptions,
  ) {}

  /** Undefined for a decoded URL path that is not below the root. */
  pathOf(uri: Bytes): Bytes | undefined {
    return uri.startsWith(this.rootUri) ? uri.slice(this.rootUri.length) : undefined;
  }

  /** Undefined if the visitor gets no listing there. */
  open<T>(path: Bytes, use: (folder: Folder) => Promise<T> | T): Promise<T | undefined> {
    return this.visitor.visit(escapePath(this.rootUri + path), async (request) => {
      if (!getsListing(request)) return undefined;
      request.filename = withSlash(request.filename);
      const listing = await scan(request, this.viewFor(request));
      return typeof listing === 'number' ? undefined : use(await this.select({ request, listing: unpack(listing) }));
    });
  }

  /** For a page that shows subfolders too, all in the order of the first. It enters only the `planned` ones. */
  async openBelow(
    { request, listing }: Folder,
    entry: Entry,
    planned: ReadonlyMap<Bytes, unknown>,
  ): Promise<Folder | undefined> {
    const path = this.pathOf(listing.path + entry.name);
    if (path === undefined || !planned.has(path)) return undefined;
    const folder = await openSubfolder(request, entry, listing.view);
    return folder && this.select(folder);
  }

  private viewFor(request: Request): View {
    const { sort, reverse = false, template, single } = this.options;
    const configured = viewOf(request.settings.of(indexSettings), undefined);
    const view = {
      ...configured,
      flags: configured.flags | IndexFlag.SuppressColumnSorting,
      column: sort ?? configured.column,
      descending: reverse !== (sort === undefined && configured.descending),
    };
    const hasTemplate = template !== undefined || request.settings.of(templateSettings).choice !== undefined;
    return hasTemplate || single ? withDetails(view) : view;
  }

  private async select({ request, listing }: Folder): Promise<Folder> {
    const { view } = listing;
    const parent = listing.entries.filter(({ kind }) => kind === 'parent' && listing.path !== this.rootUri);
    const kept = listing.entries.filter(({ name, file }) => file && this.filter(withoutSlash(name), file));
    // Left to itself, the plain list sorts by nothing but names.
    const needsSorting = this.options.sort !== undefined && !hasFlag(view, 'FancyIndexing');
    const entries = parent.concat(needsSorting ? await sortEntries(kept, withDetails(view)) : kept);
    return { request, listing: { ...listing, entries } };
  }
}
