import { createGzip, gzipSync } from 'node:zlib';
import { parsed } from '../config/args.ts';
import { badWord } from '../config/diagnostic.ts';
import { inertDirective, OVERRIDE_CLASSES } from '../config/directive.ts';
import { type Body, bufferIfSmall } from '../request/body.ts';
import { defineModule, FilterRank, outputFilters } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import type { Bytes } from '../text/bytes.ts';
import { acceptsCoding } from './filter/coding/accept-encoding.ts';
import { compress, type Compressor } from './filter/coding/compress.ts';
import { isEncoded, isWholeResponse } from './filter/coding/headers.ts';
import { inflate, inflateSettings } from './filter/coding/inflate.ts';
import {
  defineCodingSettings,
  etagDirective,
  noteDirective,
  numberIn,
  tuningDirective,
} from './filter/coding/settings.ts';
import { CGI_HANDLER } from './handlers.ts';

const GZIP_FRAMING_BYTES = 18;
/** A body up to this size would grow, counting the headers that compression adds. */
const TOO_SMALL_BYTES = GZIP_FRAMING_BYTES + 50;
/** zlib has no gzip with a smaller window. */
const MIN_WINDOW_BITS = 9;
/** Each response may hold this much in memory, whatever `DeflateBufferSize` says. */
const MAX_BUFFER_BYTES = 16 * 1024 * 1024;

const settings = defineCodingSettings({ level: 6, memLevel: 9, windowBits: 15, bufferSize: 8096 });

function gzipFor(request: Request): Compressor {
  const { level, memLevel, windowBits, bufferSize, etag, notes } = request.server.settings.of(settings);
  const options = { level, memLevel, windowBits: Math.max(windowBits, MIN_WINDOW_BITS) };
  return {
    coding: 'gzip',
    etag,
    notes,
    bufferSize: Math.min(bufferSize, MAX_BUFFER_BYTES),
    framingBytes: GZIP_FRAMING_BYTES,
    createStream: () => createGzip(options),
    compressNow: (input) => gzipSync(input, options),
  };
}

const isExempt = ({ env, contentType }: Request): boolean =>
  env.has('no-gzip') || (env.get('gzip-only-text/html') === '1' && !contentType?.startsWith('text/html'));

async function gzip(request: Request, content: Body): Promise<Body> {
  if (!isWholeResponse(request) || isExempt(request) || isEncoded(request)) return content;
  // Apache makes no listing for HEAD, and so finds it too small.
  if (request.method === 'HEAD' && request.kind === 'directory') return content;
  // Of the bodies without a length, Apache waits only for a script's: a parsed page is never too small.
  const body = request.handler === CGI_HANDLER ? await bufferIfSmall(content, TOO_SMALL_BYTES) : content;
  if (body.length !== undefined && body.length <= TOO_SMALL_BYTES) return body;
  request.headersOut.append('Vary', 'Accept-Encoding');
  const isWanted = request.env.has('force-gzip') || acceptsCoding(request, 'gzip');
  return isWanted ? compress(request, body, gzipFor(request)) : body;
}

function checkByteCount(text: Bytes): void {
  if (!/^\+?\d+$/.test(text)) throw badWord(text, 'a number of bytes');
}

/** mod_deflate: the DEFLATE and INFLATE output filters. */
export const deflate = defineModule({
  name: 'deflate',
  directives: {
    DeflateCompressionLevel: tuningDirective(settings, 'level', numberIn(1, 9), 'How hard gzip tries.'),
    DeflateMemLevel: tuningDirective(settings, 'memLevel', numberIn(1, 9), 'How much memory gzip may use.'),
    DeflateWindowSize: tuningDirective(settings, 'windowBits', numberIn(1, 15), 'How far back gzip looks, in bits.'),
    DeflateBufferSize: tuningDirective(
      settings,
      'bufferSize',
      numberIn(1),
      'A compressed response up to this size is sent with its length.',
    ),
    DeflateAlterETag: etagDirective(settings),
    DeflateFilterNote: noteDirective(settings),
    DeflateInflateRatioLimit: inflateSettings.directive({
      args: [numberIn(1)],
      override: OVERRIDE_CLASSES,
      help: 'How many times its size a response may grow in INFLATE.',
      apply: ([ratioLimit]) => ({ ratioLimit }),
    }),
    DeflateInflateRatioBurst: inflateSettings.directive({
      args: [numberIn(1)],
      override: OVERRIDE_CLASSES,
      help: 'For how many buffers in a row that limit may be passed.',
      apply: ([ratioBurst]) => ({ ratioBurst }),
    }),
    DeflateInflateLimitRequestBody: inertDirective({
      args: [parsed('bytes', checkByteCount)],
      override: OVERRIDE_CLASSES,
      help: 'Limits unpacked request bodies. Here no request body is unpacked.',
    }),
  },
  provides: [
    outputFilters.provide('deflate', { rank: FilterRank.encoding, run: gzip }),
    outputFilters.provide('inflate', {
      rank: FilterRank.content - 1,
      run: (request, body) => inflate(request, body, gzipFor(request)),
    }),
  ],
});
