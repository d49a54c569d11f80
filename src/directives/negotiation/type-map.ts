/** Type maps on the disk. */
import { DiskError, infoOf } from '../../disk/disk.ts';
import { FileCache } from '../../disk/file-cache.ts';
import type { Request } from '../../request/request.ts';
import { handlerOf } from '../../request/run.ts';
import type { Status } from '../../request/status.ts';
import { folderOf, nameOf, resolvePath } from '../../text/path.ts';
import { type ParsedMap, parseTypeMap } from './parse-map.ts';
import type { Variant } from './variant.ts';

const MAX_MAP_BYTES = 1024 * 1024;
const maps = new FileCache<ParsedMap>(32 * MAX_MAP_BYTES, MAX_MAP_BYTES);

export const isTypeMap = (request: Request): boolean =>
  ['type-map', 'application/x-type-map'].includes(handlerOf(request));

/** Lengths go to the client, so a map cannot ask for that of a file outside its own folder's tree. */
function withLength(map: Request, variant: Variant): Variant {
  const folder = folderOf(map.filename);
  const path = resolvePath(folder, variant.name);
  if (variant.length !== undefined || !path.startsWith(folder)) return variant;
  return { ...variant, length: infoOf(map.site.disk, path)?.size };
}

export function readTypeMap(map: Request): readonly Variant[] | Status {
  const { filename } = map;
  // What follows `Body:` is content, and is sent as it was saved.
  const parsed = maps.read(map.site.disk, filename, (text, { saved }) =>
    parseTypeMap(/\nbody:/i.test(saved) ? saved : text, nameOf(filename)),
  );
  if (parsed instanceof DiskError)
    return map.fail(
      parsed.isMissing ? 404 : 403,
      'negotiation',
      `cannot read the type map ${filename}: ${parsed.reason}`,
    );
  if ('fault' in parsed) return map.fail(500, 'negotiation', `in the type map ${filename}, ${parsed.fault}`);
  return parsed.variants.map((variant) => withLength(map, variant));
}
