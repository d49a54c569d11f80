/** Tells a type and an encoding from the start of a file. */
import { constants, gunzipSync } from 'node:zlib';
import { type Bytes, fromBuffer, lowerCase, toBuffer, trim } from '../../text/bytes.ts';
import { guessType } from './guess.ts';
import { matchMagic } from './match.ts';
import type { MagicRule } from './rules.ts';

export const SAMPLE_BYTES = 4096;

export interface Sniffed {
  readonly type?: Bytes | undefined;
  readonly encoding?: Bytes | undefined;
}

type Rules = readonly (readonly MagicRule[])[];

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const GZIP_SIGNATURE = '\x1f\x8b';
/** Apache runs `gzip` to look inside what compress and pack have made. Here only the encoding is told. */
const OLDER_ENCODINGS: Readonly<Record<Bytes, Bytes>> = { '\x1f\x9d': 'x-compress', '\x1f\x1e': 'x-gzip' };

/** A description can quote the file, so only well-formed words may reach a header. */
function readDescription(description: Bytes): Sniffed {
  const [type = '', encoding = ''] = lowerCase(trim(description)).split(/[ \t-\r]+/);
  const parts = type.split('/');
  if (parts.length !== 2 || !parts.every((part) => TOKEN.test(part))) return {};
  return { type, encoding: TOKEN.test(encoding) ? encoding : undefined };
}

function sniffPlain(rules: Rules, start: Bytes): Sniffed {
  return readDescription(matchMagic(rules, start) ?? guessType(start) ?? '');
}

/** Deflate packs at best about 1,000 to 1, so a sample unpacks to a few megabytes at most. */
function unpack(start: Bytes): Bytes {
  try {
    return fromBuffer(gunzipSync(toBuffer(start), { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, SAMPLE_BYTES));
  } catch {
    return '';
  }
}

export function sniff(rules: Rules, start: Bytes): Sniffed {
  if (start === '') return { type: 'text/plain' };
  const olderEncoding = OLDER_ENCODINGS[start.slice(0, 2)];
  if (olderEncoding) return { encoding: olderEncoding };
  if (!start.startsWith(GZIP_SIGNATURE)) return sniffPlain(rules, start);
  const unpacked = unpack(start);
  if (unpacked === '') return {};
  // Apache overwrites the last byte that it has unpacked.
  const { type, encoding = 'x-gzip' } = sniffPlain(rules, unpacked.slice(0, -1));
  return { type, encoding };
}
