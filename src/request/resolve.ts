/** The one pipeline: from a URL to a file, its settings, the verdict on access, and its type. It sends nothing. */
import { mergeSlashes, removeDotSegments, withSlash } from '../text/path.ts';
import { coreSettings } from './core-settings.ts';
import { decodeUri } from './decode.ts';
import type { Check, Decision } from './module.ts';
import type { Listed } from './precedents.ts';
import { NO_SECTIONS, type Request } from './request.ts';
import { mergeFiles, mergeLocations } from './sections.ts';
import { documentRootOf } from './self.ts';
import type { Status } from './status.ts';
import { walkDirectories } from './walk.ts';

/** Runs hooks until one has an answer. */
export function runPhase(hooks: readonly (Check | Decision)[], request: Request): Status | undefined {
  for (const hook of hooks) {
    const outcome = hook(request);
    if (outcome !== undefined) return outcome === 'done' ? undefined : outcome;
  }
  return undefined;
}

function mergeByUrl(request: Request): void {
  mergeLocations(request);
  for (const hook of request.site.phases.conditions) hook(request);
}

/** Where a URL leads when no module maps it. */
export function underDocumentRoot(request: Request, uri = request.uri): string {
  const { serverPath } = request.server.section.settings.of(coreSettings);
  if (serverPath === undefined && uri[1] !== '/') return withSlash(documentRootOf(request)) + uri.slice(1);
  const path =
    serverPath !== undefined && `${uri}/`.startsWith(withSlash(serverPath)) ? uri.slice(serverPath.length) : uri;
  return withSlash(documentRootOf(request)) + path.replace(/^\/+/, '');
}

/** Maps `uri` into the document root. A rewritten one is not normalised, and must not climb out. */
export function mapToDocumentRoot(request: Request, uri = request.uri): Status | undefined {
  if (!uri.startsWith('/')) return request.fail(400, 'core', `${uri} is not a path`);
  if (uri.includes('..') && removeDotSegments(mergeSlashes(uri)) === undefined)
    return request.fail(403, 'core', `${uri} would lead out of the document root`);
  request.filename = underDocumentRoot(request, uri);
  return undefined;
}

/** Whether `mapToDocumentRoot` leads every URL below the folder's into that folder. */
function isInDocumentRoot(request: Request, { folder, folderUri }: Listed): boolean {
  const { serverPath } = request.server.section.settings.of(coreSettings);
  return serverPath === undefined && underDocumentRoot(request, folderUri) === folder;
}

function translate(request: Request): Status | undefined {
  mergeByUrl(request);
  for (const hook of request.site.phases.translate) {
    const outcome = hook(request);
    if (outcome !== undefined) return outcome === 'done' ? undefined : outcome;
  }
  const { share } = request;
  if (!share || !isInDocumentRoot(request, share.member.listed)) return mapToDocumentRoot(request);
  request.mapToMember(share);
  return undefined;
}

function configure(request: Request): Status | undefined {
  request.settings = request.server.settings;
  request.sections = NO_SECTIONS;
  if (!request.isEntry && !request.share && !request.filename.startsWith('/'))
    return request.fail(403, 'core', `${request.filename} is not an absolute path`);
  const refusal = walkDirectories(request);
  if (refusal) return refusal;
  mergeFiles(request);
  mergeByUrl(request);
  return request.main ? undefined : runPhase(request.site.phases.configured, request);
}

/** Whether the two are in one folder, and have nothing but its settings. */
function hasSameRules({ sections, walked }: Request, other: Request): boolean {
  if (sections !== walked?.sections || other.sections !== other.walked?.sections) return false;
  return walked.folder === other.walked.folder && walked.settings === other.walked.settings;
}

/** Apache does not ask again when nothing but the very same directory's settings apply to both requests. */
function checkAccess(request: Request): Status | undefined {
  const cause = request.previous ?? request.main;
  const isSettled = cause?.admitted && hasSameRules(request, cause);
  if (isSettled) request.inheritLogin(cause);
  const refusal = isSettled ? undefined : runPhase(request.site.phases.access, request);
  request.admitted = refusal === undefined;
  return refusal;
}

/** The phases after translation, for a request that already has its `filename`. */
export function resolveFile(request: Request): Status | undefined {
  const { type, fixups } = request.site.phases;
  return configure(request) ?? checkAccess(request) ?? runPhase(type, request) ?? runPhase(fixups, request);
}

/** The phases after decoding. */
export const resolveDecoded = (request: Request): Status | undefined => translate(request) ?? resolveFile(request);

/** Undefined if the request may go on to a handler; else the status that ends it. */
export function resolve(request: Request): Status | undefined {
  return decodeUri(request) ?? resolveDecoded(request);
}
