/** The file of `FileTypesFilename`, which gives extensions their names. */
import { decodeText } from '../../disk/decode.ts';
import { DiskError } from '../../disk/disk.ts';
import { FileCache } from '../../disk/file-cache.ts';
import type { Request } from '../../request/request.ts';
import { documentRootOf } from '../../request/self.ts';
import { type Bytes, fromBuffer, lowerCase, splitOnce, trim } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { resolvePath, withSlash } from '../../text/path.ts';
import { fetchAsClient } from './fetch.ts';
import { DEFAULT_FILE_TYPES, xsltSettings } from './settings.ts';

const CACHE_BYTES = 64 * 1024 * 1024;
const MAX_FILE_BYTES = 2 * 1024 * 1024;

/** By extension, in lower case and without a dot. */
export type FileTypes = ReadonlyMap<Bytes, Bytes>;

/** A record starts at its `Extension:` line. Lines of other kinds are skipped. */
function parseFileTypes(text: Bytes): FileTypes {
  const names = new Map<Bytes, Bytes>();
  let extension: Bytes | undefined;
  for (const line of text.split('\n')) {
    const [key = '', value] = splitOnce(line, ':').map((part) => trim(part ?? ''));
    if (!value) continue;
    if (/^ext(ension)?$/i.test(key)) extension = lowerCase(value.replace(/^\./, ''));
    else if (/^DisplayName$/i.test(key) && extension !== undefined) names.set(extension, value);
  }
  return names;
}

const createCache = (): FileCache<FileTypes> => new FileCache(CACHE_BYTES, MAX_FILE_BYTES);

function readFromDisk(request: Request, name: Bytes): FileTypes | Bytes {
  const { environment } = request.site.config;
  const folders = [documentRootOf(request), environment.resolvePath('conf'), environment.serverRoot];
  const paths = [...(name.startsWith('/') ? [name] : []), ...folders.map((folder) => withSlash(folder) + name)];
  for (const path of paths) {
    const types = environment.shared(createCache).read(request.site.disk, path, parseFileTypes);
    if (!(types instanceof DiskError)) return types;
  }
  return `it cannot be read at ${paths.join(', ')}`;
}

async function readFromUrl(request: Request, name: Bytes): Promise<FileTypes | Bytes> {
  const saved = await fetchAsClient(request, escapePath(resolvePath('/', name)));
  return typeof saved === 'string' ? saved : parseFileTypes(decodeText(fromBuffer(saved)).text);
}

export async function fileTypesOf(request: Request): Promise<FileTypes> {
  const { name, isUrl } = request.settings.of(xsltSettings).fileTypes;
  const types = isUrl ? await readFromUrl(request, name) : readFromDisk(request, name);
  if (typeof types !== 'string') return types;
  if (name !== DEFAULT_FILE_TYPES)
    request.log('warn', 'autoindex_xslt', `FileTypesFilename ${name} is unused: ${types}`);
  return new Map();
}
