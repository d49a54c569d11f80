/** Sub-requests ask what would happen to another URL or file. The answer is in their `status`. */
import { type FileInfo } from '../disk/disk.ts';
import type { Bytes } from '../text/bytes.ts';
import { escapePath } from '../text/escape.ts';
import { folderOf, normalizePath, resolvePath } from '../text/path.ts';
import { coreSettings } from './core-settings.ts';
import type { Member } from './precedents.ts';
import { Request, type Share } from './request.ts';
import { resolve, resolveDecoded, resolveFile } from './resolve.ts';
import type { Status } from './status.ts';

const depthOf = (request: Request): number => (request.main ? depthOf(request.main) + 1 : 0);

function createSubrequest(main: Request, target?: Bytes): Request {
  const request = new Request(main, target, main.env);
  request.main = main;
  request.documentRoot = main.documentRoot;
  return request;
}

function checkRecursion(request: Request): Status | undefined {
  const { maxRedirects, maxSubrequestDepth } = request.server.settings.of(coreSettings);
  if (depthOf(request) <= maxSubrequestDepth && (request.main?.redirects ?? 0) < maxRedirects) return undefined;
  return request.fail(500, 'core', 'sub-requests or internal redirects have reached LimitInternalRecursion');
}

function run(request: Request, phases: (request: Request) => Status | undefined): Request {
  request.status = checkRecursion(request) ?? phases(request) ?? request.status;
  return request;
}

/** Whether `target` is a name in the subfolder that `member` is, at a URL which decoding would leave as it is. */
const isNameIn = ({ role, listed: { folderUri } }: Member, target: Bytes): boolean =>
  role === 'subfolder' && /^\w[\w.-]*$/.test(target) && normalizePath(folderUri) === folderUri;

/** The search for a subfolder's index file joins the inquiry about that subfolder. */
function lookUpInSubfolder(main: Request, { inquiry, member }: Share, name: Bytes): Request {
  const request = createSubrequest(main);
  const inside = member.withTail(`/${name}`);
  request.uri = inside.uri;
  request.share = { inquiry, member: inside };
  return run(request, resolveDecoded);
}

/** `target` is escaped, may have a query, and if relative starts from the URL of `main`. */
export function lookUpUri(main: Request, target: Bytes): Request {
  if (main.share && isNameIn(main.share.member, target)) return lookUpInSubfolder(main, main.share, target);
  // Read even for an absolute target, to single `main` out: the sub-request may take over its walk.
  const folderUri = folderOf(main.uri);
  return run(createSubrequest(main, target.startsWith('/') ? target : escapePath(folderUri) + target), resolve);
}

/** The URL of the folder that holds the request's file. */
export function folderUriOf({ uri, pathInfo }: Request): Bytes {
  return folderOf(pathInfo !== '' && uri.endsWith(pathInfo) ? uri.slice(0, -pathInfo.length) : uri);
}

/** `path`, if relative, starts from the file of `main`. Outside that folder the sub-request has no URL. */
export function lookUpFile(main: Request, path: Bytes): Request {
  const folder = folderOf(main.filename);
  const filename = resolvePath(folder, path);
  const request = createSubrequest(main);
  request.filename = filename;
  if (folderOf(filename) === folder) request.uri = folderUriOf(main) + filename.slice(folder.length);
  return run(request, resolveFile);
}

function createEntryRequest(main: Request, name: Bytes, file: FileInfo, pathInfo: Bytes = ''): Request {
  const slash = file.kind === 'directory' ? '/' : '';
  const request = createSubrequest(main);
  request.filename = main.folder + name + slash;
  request.file = file;
  request.isEntry = true;
  request.pathInfo = pathInfo;
  request.uri = folderUriOf(main) + name + (pathInfo || slash);
  return request;
}

/** For an entry of the folder that holds the file of `main`. */
export function lookUpEntry(main: Request, name: Bytes, file: FileInfo, share?: Share): Request {
  const request = createEntryRequest(main, name, file);
  request.share = share;
  return run(request, resolveFile);
}

/** Like `lookUpEntry`, with the path info and the query of `main`. */
export function lookUpInstead(main: Request, name: Bytes, file: FileInfo): Request {
  const request = createEntryRequest(main, name, file, main.pathInfo);
  if (main.query) request.query = main.query;
  return run(request, resolveFile);
}

/** Takes over the headers and notes of a sub-request whose status is passed on to the client. */
export function adoptHeaders(request: Request, sub: Request): void {
  request.notes.addAll(sub.notes);
  request.headersOut.addAll(sub.headersOut);
  request.errorHeadersOut.addAll(sub.errorHeadersOut);
}

/** Makes `request` go on as its resolved sub-request, as for an index file. */
export function adopt(request: Request, sub: Request): void {
  const { target, uri, query, filename, pathInfo, file, settings, sections, env } = sub;
  const { handler, contentType, contentEncoding, contentLanguages, outputFilters } = sub;
  Object.assign(request, { target, uri, query, filename, pathInfo, file, settings, sections, env });
  Object.assign(request, { handler, contentType, contentEncoding, contentLanguages, outputFilters });
  adoptHeaders(request, sub);
}
