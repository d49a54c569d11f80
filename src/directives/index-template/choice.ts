/** `IndexTemplate`, and the template that it leads to. */
import { posix } from 'node:path';
import { word } from '../../config/args.ts';
import { badWord, DirectiveError, type Place } from '../../config/diagnostic.ts';
import type { DirectiveContext } from '../../config/directive.ts';
import type { Environment } from '../../config/environment.ts';
import { defineSettings } from '../../config/settings.ts';
import { DiskError } from '../../disk/disk.ts';
import type { Template } from '../../render/template/template.ts';
import type { Request } from '../../request/request.ts';
import { documentRootOf } from '../../request/self.ts';
import { type Bytes, equalsIgnoringCase, lowerCase } from '../../text/bytes.ts';
import { folderOf, resolvePath, withSlash } from '../../text/path.ts';
import { imageLibrary, zipLibrary } from './libraries.ts';
import { findPlainFile } from './plain-file.ts';
import { TemplateError } from './problem.ts';
import { shippedTemplates } from './shipped.ts';
import { loadFromDisk, storeOf, unreadable } from './store.ts';

const MAX_HTACCESS_TEMPLATE_BYTES = 128 * 1024;

interface Choice {
  /** For a file that an `.htaccess` names, the word as it stands there. */
  readonly path: Bytes;
  /** Set for such a file: the folder of that `.htaccess`. */
  readonly htaccessFolder?: Bytes;
  readonly place: Place;
}

export const templateSettings = defineSettings<{ readonly choice: Choice | undefined }>({
  defaults: { choice: undefined },
});

export interface LoadedTemplate {
  readonly compiled: Template;
  /** False for a file that an `.htaccess` names, which sees no server paths and has tighter limits. */
  readonly isTrusted: boolean;
}

const isName = (text: Bytes): boolean => /^[\w-]+$/.test(text);

/** A shipped template's path, or undefined for a file's. Throws a `DirectiveError` for a name that is not known. */
function shippedPath(name: Bytes): Bytes | undefined {
  if (!isName(name)) return undefined;
  const shipped = shippedTemplates();
  const path = shipped.get(lowerCase(name));
  if (path) return path;
  throw badWord(name, `one of ${[...shipped.keys(), 'None'].join(', ')}; for a file, write ./${name}`);
}

const trust = (result: Template | TemplateError, isTrusted: boolean): LoadedTemplate | TemplateError =>
  result instanceof TemplateError ? result : { compiled: result, isTrusted };

/** A shipped template by its name, or a file, which if relative starts at `folder`. */
export function loadTemplate(
  environment: Environment,
  nameOrFile: Bytes,
  folder: Bytes,
): LoadedTemplate | TemplateError {
  try {
    return trust(loadFromDisk(environment, shippedPath(nameOrFile) ?? resolvePath(folder, nameOrFile)), true);
  } catch (error) {
    if (error instanceof DirectiveError) return new TemplateError(error.message);
    throw error;
  }
}

/** Now, since a server that has given up root may be unable to. */
function loadLibraries({ facts, thumbnails }: Template): void {
  if (facts.has('diz')) zipLibrary();
  if (thumbnails.length > 0) imageLibrary();
}

function choose(name: Bytes, { scope, environment, diagnostics, statement: { place } }: DirectiveContext): Choice {
  const shipped = shippedPath(name);
  // What such a file holds is for each client to find out.
  if (scope.htaccess && !shipped) return { path: name, htaccessFolder: folderOf(place.source.path), place };
  const path = shipped ?? environment.resolvePath(name);
  const result = loadFromDisk(environment, path);
  if (result instanceof TemplateError) diagnostics.all.push(result.toDiagnostic(place));
  else loadLibraries(result);
  return { path, place };
}

export const IndexTemplate = templateSettings.directive({
  args: [word('file|name|None')],
  override: 'Indexes',
  help: 'Only in htindex: make listings from a template, which is a file or one of modern, gallery and tree.',
  apply: ([name], _, context) => ({ choice: equalsIgnoringCase(name, 'None') ? undefined : choose(name, context) }),
});

/** A path that starts with a slash is a URL path, unless it lies in the document root. */
function uriOf(request: Request, path: Bytes, htaccessFolder: Bytes): Bytes {
  const root = withSlash(documentRootOf(request));
  if (path.startsWith('/')) return path.startsWith(root) ? path.slice(root.length - 1) : path;
  const folderUri = request.kind === 'directory' ? request.uri : folderOf(request.uri);
  const folder = request.kind === 'directory' ? request.filename : folderOf(request.filename);
  return posix.join(folderUri, posix.relative(folder, htaccessFolder), path);
}

function loadAsClient(request: Request, uri: Bytes): Template | TemplateError {
  const store = storeOf(request.site.config.environment);
  return store.load(`url:${documentRootOf(request)}\0${uri}`, uri, MAX_HTACCESS_TEMPLATE_BYTES, (fileUri) => {
    const file = findPlainFile(request, fileUri);
    if (!file) throw unreadable(fileUri, 'this client could not fetch it as a plain file');
    const text = store.texts.read(request.site.disk, file.filename, (whole) => whole);
    if (text instanceof DiskError) throw unreadable(fileUri, text.reason);
    return text;
  });
}

/** The template that is in force for a resolved request, if any is. It must run inside `settle`. */
export function templateFor(request: Request): LoadedTemplate | TemplateError | undefined {
  const { choice } = request.settings.of(templateSettings);
  if (!choice) return undefined;
  const { path, htaccessFolder } = choice;
  return htaccessFolder === undefined
    ? trust(loadFromDisk(request.site.config.environment, path), true)
    : trust(loadAsClient(request, uriOf(request, path, htaccessFolder)), false);
}
