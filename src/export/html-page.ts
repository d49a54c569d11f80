/** A folder as HTML: from a template, or as Apache would make it. */
import { PassThrough } from 'node:stream';
import { formatDiagnostic } from '../config/diagnostic.ts';
import { findInsert } from '../directives/autoindex/inserts.ts';
import type { Folder } from '../directives/autoindex/subfolder.ts';
import { type LoadedTemplate, renderFolder, TemplateError, templateFor } from '../directives/index-template/index.ts';
import { type Entry, hasFlag } from '../listing/model.ts';
import { indexSettings } from '../listing/settings.ts';
import { renderPieces } from '../render/layout.ts';
import { layoutOf, PAGE_END, renderHeading, renderPreamble } from '../render/page.ts';
import type { Paging } from '../render/template/data.ts';
import { RenderingStopped } from '../render/template/meter.ts';
import { settle } from '../request/exchange.ts';
import { signature } from '../request/self.ts';
import { type Bytes, fromBuffer } from '../text/bytes.ts';
import { RegexTimeout } from '../text/pcre/regex.ts';
import type { Job } from './job.ts';
import { linkMapper, pageQuery } from './links/index.ts';
import { rewriteHtml } from './links/rewrite.ts';
import { ExportError } from './options.ts';

async function* asText(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncIterable<Bytes> {
  for await (const chunk of chunks) yield fromBuffer(chunk);
}

function renderPager({ number, count, linkTo }: Paging): Bytes {
  if (count === 1) return '';
  const previous = number > 1 ? `<a rel="prev" href="${linkTo(number - 1)}">Previous</a> ` : '';
  const next = number < count ? ` <a rel="next" href="${linkTo(number + 1)}">Next</a>` : '';
  return `<p>${previous}Page ${number} of ${count}${next}</p>\n`;
}

async function* stockPage({ request, listing: served }: Folder, paging: Paging): AsyncIterable<Bytes> {
  // No header will name the charset.
  const listing = { ...served, appearance: { ...served.appearance, charset: served.appearance.charset ?? 'UTF-8' } };
  const { headerName, readmeName } = request.settings.of(indexSettings);
  const header = await findInsert(request, 'HeaderName', headerName);
  const readme = await findInsert(request, 'ReadmeName', readmeName);
  const isBare = hasFlag(listing.view, 'SuppressHTMLPreamble');
  if (!(isBare && header?.isHtml)) yield renderPreamble(listing);
  yield* header ? asText(header.body.chunks()) : [renderHeading(listing)];
  yield* asText(renderPieces(listing.entries, layoutOf(listing)));
  yield renderPager(paging);
  yield* readme ? asText(readme.body.chunks()) : [await settle(() => signature(request))];
  if (!(isBare && readme?.isHtml)) yield PAGE_END;
}

/** The template waits while its pieces are written, so a tree of any size is never in memory. */
function templatePage(job: Job, template: LoadedTemplate, folder: Folder, paging: Paging): AsyncIterable<Bytes> {
  const pieces = new PassThrough();
  const write = (piece: Buffer): Promise<void> => new Promise((resolve) => pieces.write(piece, () => resolve()));
  const fail = (error: Error): void => {
    const isStopped = error instanceof RenderingStopped || error instanceof RegexTimeout;
    pieces.destroy(
      isStopped ? new ExportError(`the template for ${folder.listing.path} is stopped: ${error.message}`) : error,
    );
  };
  renderFolder(template, folder, write, {
    isExport: true,
    paging,
    top: job.folders.rootUri,
    openSubfolder: (parent, entry) => job.folders.openBelow(parent, entry, job.pages.plan.folders),
  }).then(() => pieces.end(), fail);
  return asText(pieces);
}

/** Throws unless the template can be used. */
export function checked<T>(template: T | TemplateError): T {
  if (template instanceof TemplateError) throw new ExportError(formatDiagnostic(template.toDiagnostic()));
  return template;
}

/** Every page has the parent. The last one also takes what has been added since the pages were counted. */
function entriesOn({ number, count }: Paging, all: readonly Entry[], size: number): readonly Entry[] {
  if (count === 1) return all;
  const first = all[0]?.kind === 'parent' ? 1 : 0;
  const start = first + (number - 1) * size;
  return all.slice(0, first).concat(all.slice(start, number === count ? undefined : start + size));
}

/** Page `number` of the folder at `path`. */
export async function* htmlPage(job: Job, path: Bytes, whole: Folder, number: number): AsyncIterable<Bytes> {
  const { request, listing } = whole;
  const paging = { number, count: job.pages.countIn(path), linkTo: pageQuery, allEntries: listing.entries };
  const entries = entriesOn(paging, listing.entries, job.options.pageSize ?? Infinity);
  const folder = { request, listing: { ...listing, entries } };
  const template = job.template ?? checked(await settle(() => templateFor(request)));
  const served = template ? templatePage(job, template, folder, paging) : stockPage(folder, paging);
  yield* rewriteHtml(served, linkMapper(job, path, 'html'));
}
