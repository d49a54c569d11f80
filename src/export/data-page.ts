/** A folder in a format for programs. */
import type { Folder } from '../directives/autoindex/subfolder.ts';
import type { Entry } from '../listing/model.ts';
import { type FormatName, FORMATS } from '../render/formats/index.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Job } from './job.ts';
import { linkMapper } from './links/index.ts';
import { escapeLink } from './names.ts';

const PIECE_BYTES = 64 * 1024;

/** In a single page each folder is followed by its contents, whose names are then paths. */
async function* entriesOf(job: Job, folder: Folder, prefix: Bytes): AsyncIterable<Entry> {
  for (const entry of folder.listing.entries.filter(({ kind }) => kind !== 'parent')) {
    const name = prefix + entry.name;
    yield { ...entry, name };
    const isEntered = job.options.single && entry.kind === 'directory';
    const inner = isEntered ? await job.folders.openBelow(folder, entry, job.pages.plan.folders) : undefined;
    if (inner) yield* entriesOf(job, inner, name);
  }
}

export async function* dataPage(job: Job, path: Bytes, folder: Folder, format: FormatName): AsyncIterable<Bytes> {
  const { start, row, end } = FORMATS[format].layout({ ...folder.listing, entries: [] });
  const mapLink = linkMapper(job, path, format);
  let [piece, index] = [start, 0];
  for await (const entry of entriesOf(job, folder, '')) {
    piece += row({ ...entry, href: (await mapLink(escapeLink(entry.name), 'follow')) ?? '' }, index++);
    if (piece.length < PIECE_BYTES) continue;
    yield piece;
    piece = '';
  }
  yield piece + end;
}
