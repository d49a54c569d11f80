import { brotliCompressSync, constants, createBrotliCompress } from 'node:zlib';
import type { Body } from '../request/body.ts';
import { defineModule, FilterRank, outputFilters } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import { acceptsCoding } from './filter/coding/accept-encoding.ts';
import { compress, type Compressor } from './filter/coding/compress.ts';
import { isEncoded, isWholeResponse } from './filter/coding/headers.ts';
import {
  defineCodingSettings,
  etagDirective,
  noteDirective,
  numberIn,
  tuningDirective,
} from './filter/coding/settings.ts';

/** Above this quality, even a few kilobytes take milliseconds. */
const MAX_BLOCKING_QUALITY = 5;
const BUFFER_BYTES = 64 * 1024;

const settings = defineCodingSettings({ quality: 5, windowBits: 18, blockBits: 0 });

function brotliFor(request: Request): Compressor {
  const { quality, windowBits, blockBits, etag, notes } = request.server.settings.of(settings);
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: quality,
    [constants.BROTLI_PARAM_LGWIN]: windowBits,
    [constants.BROTLI_PARAM_LGBLOCK]: blockBits,
  };
  return {
    coding: 'br',
    etag,
    notes,
    bufferSize: BUFFER_BYTES,
    framingBytes: 0,
    createStream: () => createBrotliCompress({ params }),
    compressNow: quality <= MAX_BLOCKING_QUALITY ? (input) => brotliCompressSync(input, { params }) : undefined,
  };
}

/** Unlike DEFLATE, this takes even an empty body. */
function encode(request: Request, body: Body): Body | Promise<Body> {
  if (!isWholeResponse(request) || request.env.has('no-brotli') || isEncoded(request)) return body;
  request.headersOut.append('Vary', 'Accept-Encoding');
  return acceptsCoding(request, 'br') ? compress(request, body, brotliFor(request)) : body;
}

/** mod_brotli: the BROTLI_COMPRESS output filter. */
export const brotli = defineModule({
  name: 'brotli',
  directives: {
    BrotliCompressionQuality: tuningDirective(settings, 'quality', numberIn(0, 11), 'How hard Brotli tries.'),
    BrotliCompressionWindow: tuningDirective(
      settings,
      'windowBits',
      numberIn(10, 24),
      'How far back Brotli looks, in bits.',
    ),
    BrotliCompressionMaxInputBlock: tuningDirective(
      settings,
      'blockBits',
      numberIn(16, 24),
      'How much Brotli takes at a time, in bits.',
    ),
    BrotliAlterETag: etagDirective(settings),
    BrotliFilterNote: noteDirective(settings),
  },
  provides: [outputFilters.provide('brotli_compress', { rank: FilterRank.encoding, run: encode })],
});
