import { getsListing } from '../directives/autoindex/handler.ts';
import type { FileInfo } from '../disk/disk.ts';
import type { Request } from '../request/request.ts';
import type { Status } from '../request/status.ts';
import { type Bytes, splitOnce } from '../text/bytes.ts';
import { withSlash } from '../text/path.ts';
import { ExportError } from './options.ts';
import type { Visitor } from './visitor.ts';

/** The folder at which the export starts. */
export interface Root {
  readonly uri: Bytes;
  /** On the disk, with a slash at its end. */
  readonly place: Bytes;
  readonly info: FileInfo;
}

function whyNoListing({ file, filename }: Request, refusal: Status | undefined): Bytes {
  if (refusal !== undefined || !file) return `an anonymous visitor gets the status ${refusal ?? 404}`;
  return file.kind === 'file' ? `a visitor gets the file ${filename}` : 'Options or a handler does not allow one';
}

export function findRoot(visitor: Visitor): Promise<Root> {
  const target = withSlash(splitOnce(visitor.start, '?')[0]);
  return visitor.resolve(target, (request, refusal) => {
    const { uri, filename, file } = request;
    if (refusal === undefined && file && getsListing(request)) return { uri, place: withSlash(filename), info: file };
    throw new ExportError(`${target} has no listing: ${whyNoListing(request, refusal)}`);
  });
}
