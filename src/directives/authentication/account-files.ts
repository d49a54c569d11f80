/** Reads the files of `AuthUserFile` and `AuthGroupFile`, whose lines are `name:rest`. */
import type { DiskError } from '../../disk/disk.ts';
import { FileCache } from '../../disk/file-cache.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, trim } from '../../text/bytes.ts';

const CACHE_BYTES = 256 * 1024 * 1024;

/** The first field and the rest. Apache takes a run of colons for one. */
export function splitField(text: Bytes): [field: Bytes, rest: Bytes] {
  const colons = /:+/.exec(text);
  return colons ? [text.slice(0, colons.index), text.slice(colons.index + colons[0].length)] : [text, ''];
}

/** As in a configuration, a backslash continues a line and `#` starts a comment. */
const linesOf = (text: Bytes): Bytes[] =>
  text
    .replace(/\\\r?\n/g, '')
    .split('\n')
    .map(trim)
    .filter((line) => line !== '' && !line.startsWith('#'));

/** Makes a reader that gives, for each key in a file, the rest of its lines. It looks at the disk once an exchange. */
export function accountFileReader<T>(
  kind: string,
  keyOf: (name: Bytes) => Bytes,
  parse: (rest: Bytes) => T,
): (request: Request, path: Bytes) => ReadonlyMap<Bytes, readonly T[]> | DiskError {
  const createCache = (): FileCache<Map<Bytes, T[]>> => new FileCache(CACHE_BYTES);
  const index = (text: Bytes): Map<Bytes, T[]> => {
    const entries = new Map<Bytes, T[]>();
    for (const [name, rest] of linesOf(text).map(splitField)) {
      const values = entries.get(keyOf(name)) ?? [];
      values.push(parse(rest));
      entries.set(keyOf(name), values);
    }
    return entries;
  };
  return ({ exchange, site }, path) =>
    exchange.once(`${kind} file ${path}`, () =>
      site.config.environment.shared(createCache).read(site.disk, path, index),
    );
}
