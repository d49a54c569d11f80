/** Tells a file's type, encoding, languages, handler and filters from the extensions of its name. */
import { DiskError } from '../../disk/disk.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, lowerCase, splitOnce, trim } from '../../text/bytes.ts';
import { nameOf } from '../../text/path.ts';
import { DIRECTORY_TYPE } from '../handlers.ts';
import { mimeSettings, type Traits } from './settings.ts';
import { typesOf } from './types-table.ts';

/** Leading dots belong to the base name: `.txt` has no extension. */
export function extensionsOf(request: Request): Bytes[] {
  const { usePathInfo } = request.settings.of(mimeSettings);
  return nameOf(usePathInfo ? request.filename + request.pathInfo : request.filename)
    .split('.')
    .filter(Boolean)
    .slice(1);
}

export function traitsOf(request: Request, extension: Bytes): Traits {
  const key = lowerCase(extension);
  const traits = request.settings.of(mimeSettings).extensions.get(key);
  if (traits?.type !== undefined) return traits;
  const types = typesOf(request.site.config);
  if (types instanceof DiskError) throw new Error(`cannot read the TypesConfig file: ${types.reason}`);
  return { ...traits, type: types.get(key) };
}

/** Spells the parameters in one way, and lets `charset` replace the type's own. */
function withCharset(type: Bytes, charset: Bytes | undefined): Bytes {
  if (charset === undefined && !type.includes(';')) return type;
  const [mediaType = '', ...written] = (type.match(/(?:"[^"]*"|[^;])+/g) ?? []).map(trim);
  const parameters = new Map(
    written
      .filter(Boolean)
      .map((text) => splitOnce(text, '='))
      .map(([name, value = '']) => [trim(name), trim(value)]),
  );
  if (charset !== undefined) parameters.set('charset', charset);
  return [mediaType, ...Array.from(parameters, ([name, value]) => `${name}=${value}`)].join('; ');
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
