/** The INFLATE filter, which unpacks a response that is stored or made in gzip form. */
import { createGunzip } from 'node:zlib';
import { defineSettings } from '../../../config/settings.ts';
import { type Body, bufferIfSmall, peek, streamBody } from '../../../request/body.ts';
import type { Request } from '../../../request/request.ts';
import { isWholeResponse, reviseValidators, splitCodings } from './headers.ts';
import type { CodingSettings } from './settings.ts';
import { transform } from './transform.ts';

const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);

export const inflateSettings = defineSettings({ defaults: { ratioLimit: 200, ratioBurst: 3 } });

/** Takes gzip off the end of the response's codings, if it is there. */
function removeGzip(request: Request): boolean {
  const table = [request.headersOut, request.errorHeadersOut].find((headers) => headers.has('Content-Encoding'));
  const codings = splitCodings(table?.get('Content-Encoding') ?? request.contentEncoding ?? '');
  while (codings.at(-1) === 'identity') codings.pop();
  if (!/^(x-)?gzip$/.test(codings.pop() ?? '')) return false;
  request.contentEncoding = codings.join(', ') || undefined;
  table?.delete('Content-Encoding');
  return true;
}

/** A small file can unpack to gigabytes, so the response is broken off once it keeps growing too fast. */
async function* inflateChunks(request: Request, body: Body, chunkSize: number): AsyncIterable<Buffer> {
  const { ratioLimit, ratioBurst } = request.settings.of(inflateSettings);
  const stream = createGunzip({ chunkSize });
  let inflated = 0;
  let excesses = 0;
  for await (const chunk of transform(request.exchange, body, stream)) {
    inflated += chunk.length;
    excesses = Math.floor(inflated / stream.bytesWritten) > ratioLimit ? excesses + 1 : 0;
    if (excesses > ratioBurst)
      throw new Error(`${request.filename} unpacks to over ${ratioLimit} times its size (DeflateInflateRatioLimit)`);
    yield chunk;
  }
}

export async function inflate(
  request: Request,
  packed: Body,
  { etag, bufferSize }: Pick<CodingSettings, 'etag'> & { readonly bufferSize: number },
): Promise<Body> {
  if (!isWholeResponse(request) || !removeGzip(request)) return packed;
  reviseValidators(request, etag, 'gunzip');
  const { start, body } = await peek(packed, GZIP_MAGIC.length);
  if (!GZIP_MAGIC.equals(start.subarray(0, GZIP_MAGIC.length))) return body;
  return bufferIfSmall(streamBody(inflateChunks(request, body, Math.max(bufferSize, 1024))), bufferSize);
}
