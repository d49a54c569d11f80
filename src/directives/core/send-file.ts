/** The handler of last resort: it sends a file as it is. */
import { DiskError, isSameFile, type OpenFile } from '../../disk/disk.ts';
import { SmallFiles } from '../../disk/small-files.ts';
import { type Body, EMPTY_BODY, fileBody } from '../../request/body.ts';
import { checkConditions, setLastModified } from '../../request/conditions.ts';
import { coreSettings } from '../../request/core-settings.ts';
import { allowedMethods, KNOWN_METHODS } from '../../request/methods.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Soon } from '../../text/soon.ts';
import { contentSettings } from './content.ts';
import { digestOf, setETag, wantsDigest } from './etag.ts';

const createSmallFiles = (): SmallFiles => new SmallFiles();

/** Opens what the walk found, and keeps it open until the exchange ends. */
export function openResolved(request: Request): OpenFile | Status {
  const { filename, file: checked } = request;
  const smallFiles = request.site.config.environment.shared(createSmallFiles);
  const known = checked && smallFiles.find(filename, checked);
  if (known) return known;
  const file = request.site.disk.open(filename);
  if (file instanceof DiskError) {
    const status = file.isMissing ? 404 : file.code === 'EACCES' ? 403 : 500;
    return request.fail(status, 'core', `cannot open ${filename}: ${file.reason}`);
  }
  request.exchange.defer(() => file.close());
  // Between the walk and now, a link could have been put in its place.
  if (checked && isSameFile(checked, file.info) && checked.kind === file.info.kind)
    return smallFiles.remember(filename, checked, file);
  return request.fail(503, 'core', `${filename} was replaced while the request was being checked`);
}

export function offerRanges(request: Request): void {
  request.headersOut.set('Accept-Ranges', request.settings.of(coreSettings).maxRanges === 0 ? 'none' : 'bytes');
}

function answerOtherMethod(request: Request): Body | Status {
  if (request.method !== 'OPTIONS') return KNOWN_METHODS.has(request.method) ? 405 : 501;
  request.headersOut.set('Allow', allowedMethods(request.server.settings.of(coreSettings).traceEnabled !== 'off'));
  return EMPTY_BODY;
}

function findFault(request: Request): Status | undefined {
  const { file, filename, pathInfo } = request;
  if (file?.kind === 'directory')
    return request.fail(404, 'core', `${filename} is a directory, and no module lists it`);
  if (
    file &&
    (pathInfo === '' || request.settings.of(contentSettings).acceptPathInfo || request.notes.has('accept-path-info'))
  )
    return undefined;
  return request.fail(404, 'core', `${filename}${pathInfo} does not exist`);
}

function answerWith(request: Request, file: OpenFile, digest?: Bytes): Body {
  setLastModified(request, file.info.modified);
  setETag(request, file.info, digest);
  offerRanges(request);
  const unmet = checkConditions(request);
  if (unmet === undefined) return fileBody(file);
  request.status = unmet;
  return EMPTY_BODY;
}

export function sendFile(request: Request): Soon<Body | Status> {
  if (request.method !== 'GET' && request.method !== 'HEAD' && request.method !== 'POST')
    return answerOtherMethod(request);
  const file = findFault(request) ?? openResolved(request);
  if (typeof file === 'number') return file;
  if (!wantsDigest(request)) return answerWith(request, file);
  return digestOf(fileBody(file)).then((digest) => answerWith(request, file, digest));
}
