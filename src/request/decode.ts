import type { Bytes } from '../text/bytes.ts';
import { hasMalformedEscape, percentDecode } from '../text/escape.ts';
import { mergeSlashes, normalizePath, removeDotSegments } from '../text/path.ts';
import { coreSettings } from './core-settings.ts';
import type { Request } from './request.ts';
import type { Status } from './status.ts';

const ENCODED_SLASH = /(%2f)/i;

function decodeAllButSlashes(path: Bytes): Bytes {
  return path
    .split(ENCODED_SLASH)
    .map((part, index) => (index % 2 === 1 ? part : percentDecode(part)))
    .join('');
}

/** Decodes and normalises the path, once, so that access rules and the file lookup see the same thing. */
export function decodeUri(request: Request): Status | undefined {
  const { uri } = request;
  if (!/[%\0]|\/[/.]/.test(uri)) return undefined;
  const { encodedSlashes, mergeSlashes: merges } = request.server.settings.of(coreSettings);
  if (hasMalformedEscape(uri)) return request.fail(400, 'core', `the path ${uri} has a malformed escape`);

  // Only dots are decoded at first, so that an encoded slash does not yet divide segments.
  const dotted = uri.replace(/%2e/gi, '.');
  const escaped = removeDotSegments(merges ? mergeSlashes(dotted) : dotted);
  if (escaped === undefined) return request.fail(400, 'core', `the path ${uri} climbs above the root`);
  if (escaped.includes('%00') || escaped.includes('\0'))
    return request.fail(404, 'core', `the path ${uri} holds a NUL byte`);

  if (!ENCODED_SLASH.test(escaped)) request.uri = percentDecode(escaped);
  else if (encodedSlashes === 'keep') request.uri = decodeAllButSlashes(escaped);
  else if (encodedSlashes === 'decode') request.uri = renormalize(percentDecode(escaped), merges);
  else return request.fail(404, 'core', `the path ${uri} holds an encoded slash, and AllowEncodedSlashes is Off`);
  return undefined;
}

/** Decoded slashes can form new `..` segments. These stop at the root. */
const renormalize = (path: Bytes, merges: boolean): Bytes =>
  removeDotSegments(merges ? mergeSlashes(path) : path) ?? normalizePath(path);
