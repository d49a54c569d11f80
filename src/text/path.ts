import { posix } from 'node:path';
import type { Bytes } from './bytes.ts';

const SLASH = '/'.charCodeAt(0);

// Every request cuts paths dozens of times, and `lastIndexOf` and `endsWith` are slow calls into V8's runtime.
const endsInSlash = (path: Bytes): boolean => path !== '' && path.charCodeAt(path.length - 1) === SLASH;

/** The place after the last slash. */
function startOfName(path: Bytes): number {
  let at = path.length;
  while (at > 0 && path.charCodeAt(at - 1) !== SLASH) at--;
  return at;
}

/** Everything up to and including the last slash. */
export const folderOf = (path: Bytes): Bytes => path.slice(0, startOfName(path));

/** Everything after the last slash, so nothing for `/a/b/`. */
export const nameOf = (path: Bytes): Bytes => path.slice(startOfName(path));

export const withSlash = (path: Bytes): Bytes => (endsInSlash(path) ? path : `${path}/`);

export const withoutSlash = (path: Bytes): Bytes => (path.length > 1 && endsInSlash(path) ? path.slice(0, -1) : path);

export const mergeSlashes = (path: Bytes): Bytes => (path.includes('//') ? path.replace(/\/{2,}/g, '/') : path);

/** Removes `.`, `..` and doubled slashes from a file path, and keeps a trailing slash. */
export const normalizePath = (path: Bytes): Bytes => (/\/[/.]/.test(path) ? posix.normalize(path) : path);

/** `path` if it is absolute, else `path` below `base`. */
export const resolvePath = (base: Bytes, path: Bytes): Bytes =>
  normalizePath(path.startsWith('/') ? path : withSlash(base) + path);

/** Resolves `.` and `..` in a URL path, keeping empty segments. Undefined if it climbs above the root. */
export function removeDotSegments(path: Bytes): Bytes | undefined {
  if (!path.includes('/.')) return path;
  const segments = path.split('/');
  const kept: Bytes[] = [];
  for (const segment of segments) {
    if (segment === '..') {
      if (kept.length <= 1) return undefined;
      kept.pop();
    } else if (segment !== '.') kept.push(segment);
  }
  const last = segments.at(-1);
  return kept.join('/') + (last === '.' || last === '..' ? '/' : '');
}

/** Whether `text` starts with a scheme, such as `https:`. */
export const isAbsoluteUrl = (text: Bytes): boolean => /^[a-z0-9+.-]+:/i.test(text);

/** Whether `path` starts with `prefix` and does not go on within a segment: `/a` covers `/a/b` but not `/ab`. */
export function hasPathPrefix(path: Bytes, prefix: Bytes): boolean {
  if (!path.startsWith(prefix)) return false;
  return prefix === '' || prefix.endsWith('/') || path.length === prefix.length || path[prefix.length] === '/';
}

const countClimbs = (path: Bytes): number => path.split('/').filter((segment) => segment === '..').length;

/** Whether filling in `template` has made `..` segments that its author did not write. */
export const climbsOutOf = (template: Bytes, filled: Bytes): boolean => countClimbs(filled) > countClimbs(template);
