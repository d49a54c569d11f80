/** Links to the listed files themselves. Only what the visitor could fetch gets one. */
import { openResolved } from '../../directives/core/send-file.ts';
import { isPlainFile } from '../../directives/index-template/plain-file.ts';
import { fileBody } from '../../request/body.ts';
import { settle } from '../../request/exchange.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { folderOf, nameOf } from '../../text/path.ts';
import type { Soon } from '../../text/soon.ts';
import type { Folders } from '../folders.ts';
import type { Job } from '../job.ts';
import { escapeLink, relativeLink } from '../names.ts';

/** The text of a script, or of a page with includes, is not what the visitor gets. */
export const isSentAsItIs = (request: Request): Soon<boolean> =>
  settle(() => {
    for (const choose of request.site.phases.chooseFilters) choose(request);
    return isPlainFile(request);
  });

/** A readme can link to a file that the filters leave out. */
function passesFilters({ filter }: Folders, path: Bytes, { file }: Request): boolean {
  const folders = path.split('/').slice(0, -1);
  return !!file && filter(nameOf(path), file) && folders.every((name) => filter(name, { ...file, kind: 'directory' }));
}

async function copy({ output, pages, observer }: Job, path: Bytes, request: Request): Promise<boolean> {
  if (pages.includes(path)) {
    observer.leftOut(`${request.filename} is not copied: a page has its name`);
    return false;
  }
  if (output.has(path) || (request.file && output.keepCopy(path, request.file))) return true;
  const file = openResolved(request);
  if (typeof file !== 'number') return output.write(path, fileBody(file), file.info);
  observer.leftOut(`${request.filename} is not copied: it cannot be read`);
  return false;
}

/** An index file hides what is beside it, so that is not published, though the page may need it. */
function warnOfNeighbours({ observer }: Job, { filename, site }: Request): void {
  const names = site.disk.list(folderOf(filename));
  if (Array.isArray(names) && names.filter((name) => !name.startsWith('.')).length > 1)
    observer.leftOut(`only ${nameOf(filename)} is copied from ${folderOf(filename)}, which has no listing`);
}

async function linkToResolved(job: Job, folder: Bytes, request: Request): Promise<Bytes | undefined> {
  const { files, folders, outputPlace } = job;
  // For a folder with an index file, the request now stands for that file.
  const path = folders.pathOf(request.uri);
  if (request.kind !== 'file' || path === undefined || !passesFilters(folders, path, request)) return undefined;
  if (typeof files === 'object') return files.baseUrl + escapeLink(path);
  if (!(await isSentAsItIs(request))) return undefined;
  if (files === 'source') return relativeLink(outputPlace + folder, request.filename);
  return (await copy(job, path, request)) ? relativeLink(folder, path) : undefined;
}

/** The link from a page in `folder` to what the decoded `uri` gives. */
export async function linkToFile(job: Job, folder: Bytes, uri: Bytes): Promise<Bytes | undefined> {
  if (job.files === 'none') return undefined;
  return job.folders.visitor.visit(escapePath(uri), async (request) => {
    const link = await linkToResolved(job, folder, request);
    if (link !== undefined && job.files === 'copy' && uri.endsWith('/')) warnOfNeighbours(job, request);
    return link;
  });
}
