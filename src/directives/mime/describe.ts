/** Tells a file's type, encoding, languages, handler and filters from the extensions of its name. */
import { DiskError } from '../../disk/disk.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { nameOf } from '../../text/path.ts';
import { DIRECTORY_TYPE } from '../handlers.ts';
import { withCharset } from './content-type.ts';
import { mimeSettings, type Traits } from './settings.ts';
import { typesOf } from './types-table.ts';

/** Leading dots belong to the base name: `.txt` has no extension. */
function extensionsOf(request: Request): Bytes[] {
  const { usePathInfo } = request.settings.of(mimeSettings);
  const name = nameOf(usePathInfo ? request.filename + request.pathInfo : request.filename);
  const extensions: Bytes[] = [];
  let hasBase = false;
  for (let start = 0, end = 0; start < name.length; start = end + 1) {
    end = name.indexOf('.', start);
    if (end === -1) end = name.length;
    if (end > start && hasBase) extensions.push(name.slice(start, end));
    hasBase ||= end > start;
  }
  return extensions;
}

function traitsOf(request: Request, extension: Bytes): Traits {
  const key = lowerCase(extension);
  const traits = request.settings.of(mimeSettings).extensions.get(key);
  if (traits?.type !== undefined) return traits;
  const types = typesOf(request.site.config);
  if (types instanceof DiskError) throw new Error(`cannot read the TypesConfig file: ${types.reason}`);
  const type = types.get(key);
  return traits ? { ...traits, type } : { type };
}

/** Whether MultiViews may add `extension` to a name. */
function isNegotiable(request: Request, extension: Bytes): boolean {
  const { type, charset, language, encoding, handler, inputFilters, outputFilters } = traitsOf(request, extension);
  const kinds = request.settings.of(mimeSettings).multiviewsMatch;
  return (
    [type, charset, language, encoding].some(Boolean) ||
    kinds.includes('any') ||
    (kinds.includes('handlers') && handler !== undefined) ||
    (kinds.includes('filters') && (inputFilters ?? outputFilters) !== undefined)
  );
}

/** Whether MultiViews may offer the request's file, whose name starts with `asked`. It never offers a hidden file. */
export function isViewOf(request: Request, asked: Bytes): boolean {
  if (!request.site.config.environment.modules.has('mime') || nameOf(request.filename).startsWith('.')) return false;
  const extensions = extensionsOf(request);
  const added = extensions.slice(asked.split('.').filter(Boolean).length - 1);
  const negotiable = (extension: Bytes): boolean => isNegotiable(request, extension);
  return added.every(negotiable) && extensions.some(negotiable);
}

function applyTraits(request: Request, { type, language, encoding, handler, outputFilters }: Traits): void {
  if (type) request.contentType = type;
  if (language) request.contentLanguages = [...request.contentLanguages, language];
  if (encoding)
    request.contentEncoding =
      request.contentEncoding === undefined ? encoding : `${request.contentEncoding}, ${encoding}`;
  if (handler) request.handler = handler;
  if (outputFilters) request.outputFilters = [...request.outputFilters, ...outputFilters.split(';').filter(Boolean)];
}

export function describe(request: Request): 'done' | undefined {
  if (request.file?.kind === 'directory') {
    request.contentType = DIRECTORY_TYPE;
    return 'done';
  }
  let charset: Bytes | undefined;
  for (const extension of extensionsOf(request)) {
    const traits = traitsOf(request, extension);
    applyTraits(request, traits);
    charset = traits.charset ?? charset;
  }
  const { defaultLanguage } = request.settings.of(mimeSettings);
  if (defaultLanguage !== undefined && request.contentLanguages.length === 0)
    request.contentLanguages = [defaultLanguage];
  if (request.contentType === undefined) return undefined;
  request.contentType = withCharset(request.contentType, charset);
  return 'done';
}
