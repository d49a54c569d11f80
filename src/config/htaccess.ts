import { DiskError } from '../disk/disk.ts';
import { FileCache } from '../disk/file-cache.ts';
import type { Bytes } from '../text/bytes.ts';
import { folderOf } from '../text/path.ts';
import { Applier } from './applier.ts';
import { type Diagnostic, Diagnostics } from './diagnostic.ts';
import type { Statement } from './directive.ts';
import type { Environment } from './environment.ts';
import { explainPasted } from './explain-pasted.ts';
import { ReadingStopped, withinTime } from './quota.ts';
import { Reader } from './reader.ts';
import { GLOBAL_SCOPE, type HtaccessRights } from './scope.ts';
import type { Section } from './section.ts';

const MAX_HTACCESS_BYTES = 4 * 1024 * 1024;
const CACHE_BYTES = 128 * 1024 * 1024;

export interface Htaccess {
  readonly section: Section;
  readonly diagnostics: readonly Diagnostic[];
}

function readStatements(reader: Reader, path: Bytes, saved: Bytes): Statement[] {
  try {
    return reader.readSaved(path, saved);
  } catch (error) {
    if (!(error instanceof ReadingStopped)) throw error;
    const { place, code, message } = error;
    reader.diagnostics.error(place, code, place ? message : `${path}: ${message}`);
    return [];
  }
}

/** `saved` is the file byte for byte. */
export function parseHtaccess(environment: Environment, path: Bytes, saved: Bytes, rights: HtaccessRights): Htaccess {
  const diagnostics = new Diagnostics();
  const reader = new Reader(environment, diagnostics, rights);
  const statements = readStatements(reader, path, saved);
  const scope = { ...GLOBAL_SCOPE, htaccess: rights, path: folderOf(path) };
  return {
    section: new Applier(environment, diagnostics, withinTime(diagnostics)).build(path, statements, scope),
    diagnostics: explainPasted(reader.sources, diagnostics.all),
  };
}

const createCache = (): FileCache<Htaccess> => new FileCache(CACHE_BYTES, MAX_HTACCESS_BYTES);

const variants = new WeakMap<HtaccessRights, string>();

function variantOf(rights: HtaccessRights): string {
  let variant = variants.get(rights);
  if (variant === undefined) variants.set(rights, (variant = JSON.stringify(rights)));
  return variant;
}

/** The first of `names` that exists in `folder`. A file that exists and cannot be read is an error, not an absence. */
export function findHtaccess(
  environment: Environment,
  folder: Bytes,
  names: readonly Bytes[],
  rights: HtaccessRights,
): Htaccess | { readonly path: Bytes; readonly error: DiskError } | undefined {
  const cache = environment.shared(createCache);
  for (const name of names) {
    const path = folder + name;
    const found = cache.read(
      environment.disk,
      path,
      (_, { saved }) => parseHtaccess(environment, path, saved, rights),
      variantOf(rights),
    );
    if (!(found instanceof DiskError)) return found;
    if (!found.isMissing) return { path, error: found };
  }
  return undefined;
}
