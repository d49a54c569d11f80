/** Tells a file's type, encoding, languages, handler and filters from the extensions of its name. */
import { DiskError } from '../../disk/disk.ts';
import type { Named } from '../../request/precedents.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { nameOf } from '../../text/path.ts';
import { DIRECTORY_TYPE } from '../handlers.ts';
import { withCharset } from './content-type.ts';
import { type Extensions, mimeSettings, type Traits } from './settings.ts';
import { type Types, typesOf } from './types-table.ts';

const DOT = '.'.charCodeAt(0);
const CASE_BIT = 0x20;

/** What extensions mean under one set of settings. */
class Glossary {
  private static readonly known = new WeakMap<Extensions, Glossary>();

  /** For each byte, the lengths of the extensions that start with it, as bits. */
  private readonly lengths = new Int32Array(256);

  private constructor(
    private readonly own: Extensions,
    private readonly types: Types,
  ) {
    const note = (_: unknown, extension: Bytes): void => {
      const first = extension.charCodeAt(0) | CASE_BIT;
      this.lengths[first] = (this.lengths[first] ?? 0) | (1 << extension.length);
    };
    own.forEach(note);
    types.forEach(note);
  }

  static of({ settings, site }: Request): Glossary {
    const { extensions } = settings.of(mimeSettings);
    const types = typesOf(site.config);
    if (types instanceof DiskError) throw new Error(`cannot read the TypesConfig file: ${types.reason}`);
    let glossary = this.known.get(extensions);
    if (glossary?.types !== types) this.known.set(extensions, (glossary = new Glossary(extensions, types)));
    return glossary;
  }

  /** That part of `name` in lower case, if it is a known extension. Most version numbers fail the first test. */
  find(name: Bytes, start: number, end: number): Bytes | undefined {
    if (!((this.lengths[name.charCodeAt(start) | CASE_BIT] ?? 0) & (1 << (end - start)))) return undefined;
    const extension = lowerCase(name.slice(start, end));
    return this.types.has(extension) || this.own.has(extension) ? extension : undefined;
  }

  traitsOf(extension: Bytes): Traits {
    const traits = this.own.get(extension);
    if (traits?.type !== undefined) return traits;
    const type = this.types.get(extension);
    return traits ? { ...traits, type } : { type };
  }
}

/** Leading dots belong to the base name: `.txt` has no extension. */
function firstExtensionAt(name: Bytes): number {
  let at = 0;
  while (name.charCodeAt(at) === DOT) at++;
  return endOfPart(name, at) + 1;
}

function endOfPart(name: Bytes, start: number): number {
  let end = start;
  while (end < name.length && name.charCodeAt(end) !== DOT) end++;
  return end;
}

/** Joined by dots. Without the rest, such as version numbers, most files of a folder give one of a few answers. */
function knownExtensions({ name }: Pick<Named, 'name'>, glossary: Glossary): Bytes {
  let known = '';
  for (let start = firstExtensionAt(name), end; start < name.length; start = end + 1) {
    end = endOfPart(name, start);
    const extension = end > start ? glossary.find(name, start, end) : undefined;
    if (extension !== undefined) known = known === '' ? extension : `${known}.${extension}`;
  }
  return known;
}

const usesPathInfo = ({ pathInfo, settings }: Request): boolean =>
  pathInfo !== '' && settings.of(mimeSettings).usePathInfo;

const typedNameOf = (request: Request): Bytes =>
  usesPathInfo(request) ? nameOf(request.filename + request.pathInfo) : request.name;

/** Whether MultiViews may add `extension` to a name. */
function isNegotiable(request: Request, extension: Bytes): boolean {
  const { type, charset, language, encoding, handler, inputFilters, outputFilters } =
    Glossary.of(request).traitsOf(extension);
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
  const extensions = lowerCase(typedNameOf(request)).split('.').filter(Boolean).slice(1);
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
  if (request.kind === 'directory') {
    request.contentType = DIRECTORY_TYPE;
    return 'done';
  }
  let charset: Bytes | undefined;
  const glossary = Glossary.of(request);
  const known = usesPathInfo(request)
    ? knownExtensions({ name: typedNameOf(request) }, glossary)
    : request.askOfName(knownExtensions, glossary);
  for (const extension of known.includes('.') ? known.split('.') : known === '' ? [] : [known]) {
    const traits = glossary.traitsOf(extension);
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
