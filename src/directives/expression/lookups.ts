/** `-U` and `-F`, which ask by a sub-request whether the client could have something. */
import { infoOf } from '../../disk/disk.ts';
import type { Request } from '../../request/request.ts';
import { lookUpFile, lookUpUri } from '../../request/subrequest.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Run } from './run.ts';

/** A sub-request meets the same expressions again, so the limit on depth alone would allow billions of them. */
const MAX_NESTED_LOOKUPS = 1000;

/** Resolution is synchronous, so at most one outermost lookup is under way. */
let nestedCount: number | undefined;

function lookUp(find: () => Request): Request {
  if (nestedCount !== undefined) {
    // Not an `EvaluationError`: a condition that was cut short must not count as false.
    if (++nestedCount > MAX_NESTED_LOOKUPS)
      throw new Error(`-U or -F leads to over ${MAX_NESTED_LOOKUPS} more of them`);
    return find();
  }
  nestedCount = 0;
  try {
    return find();
  } finally {
    nestedCount = undefined;
  }
}

/** The URL need not lead to a file. */
export function isOpenUrl(target: Bytes, { request }: Run): boolean {
  if (request.main?.uri === request.uri) return false;
  return lookUp(() => lookUpUri(request, target)).status < 400;
}

export function isOpenFile(path: Bytes, { request }: Run): boolean {
  const { status, filename } = lookUp(() => lookUpFile(request, path));
  return status < 300 && infoOf(request.site.disk, filename) !== undefined;
}
