import type { Bytes } from '../text/bytes.ts';
import { hasMalformedEscape, percentDecode } from '../text/escape.ts';
import { mergeSlashes, removeDotSegments } from '../text/path.ts';
import { type CoreSettings, coreSettings } from './core-settings.ts';
import type { Request } from './request.ts';
import type { Status } from './status.ts';

const ENCODED_SLASH = /(%2f)/i;

function decodePath(path: Bytes, mode: CoreSettings['encodedSlashes']): Bytes {
  if (mode !== 'keep') return percentDecode(path);
  return path
    .split(ENCODED_SLASH)
    .map((part, index) => (index % 2 === 1 ? part : percentDecode(part)))
    .join('');
}

/** Decodes and normalises the path, once, so that access rules and the file lookup see the same thing. */
export function decodeUri(request: Request): Status | undefined {
  const settings = request.server.settings.of(coreSettings);
  const { uri } = request;
  const isEscaped = uri.includes('%');
  if (isEscaped && hasMalformedEscape(uri)) return request.fail(400, 'core', `the path ${uri} has a malformed escape`);

  const hasRefusedSlash = isEscaped && settings.encodedSlashes === 'refuse' && ENCODED_SLASH.test(uri);
  const decoded = isEscaped ? decodePath(uri, hasRefusedSlash ? 'keep' : settings.encodedSlashes) : uri;
  const path = removeDotSegments(settings.mergeSlashes ? mergeSlashes(decoded) : decoded);
  if (path === undefined) return request.fail(400, 'core', `the path ${uri} climbs above the root`);
  if (path.includes('\0')) return request.fail(404, 'core', `the path ${uri} holds a NUL byte`);
  if (hasRefusedSlash && ENCODED_SLASH.test(path)) {
    return request.fail(404, 'core', `the path ${uri} holds an encoded slash, and AllowEncodedSlashes is Off`);
  }
  request.uri = path;
  return undefined;
}
