/** Matches the sections that depend on a name alone: `<Location>`, `<Files>` and regular expressions. */
import type { PathSection } from '../config/section.ts';
import { structure } from '../config/structure.ts';
import { type Bytes, upperCase } from '../text/bytes.ts';
import { hasPathPrefix, mergeSlashes, nameOf } from '../text/path.ts';
import type { Regex } from '../text/pcre/regex.ts';
import type { Request } from './request.ts';

/** A named group in a section's pattern becomes the environment variable `MATCH_NAME`. */
export function matchesRegex(request: Request, regex: Regex, subject: Bytes): boolean {
  if (regex.names.size === 0) return regex.test(subject);
  const match = regex.exec(subject);
  for (const [name, number] of regex.names) {
    const value = match?.groups[number];
    if (value !== undefined) request.env.set(`MATCH_${upperCase(name)}`, value);
  }
  return match !== undefined;
}

export function mergeLocations(request: Request): void {
  const { locations } = request.server.settings.of(structure);
  if (locations.length === 0) return;
  // Under `MergeSlashes Off`, only a regular expression sees doubled slashes.
  const path = mergeSlashes(request.uri);
  const applies = ({ regex, glob, path: prefix }: PathSection): boolean =>
    regex ? matchesRegex(request, regex, request.uri) : glob ? glob(path) : hasPathPrefix(path, prefix);
  request.mergeSections(locations.filter(applies));
}

export function mergeFiles(request: Request): void {
  const { files } = request.settings.of(structure);
  if (files.length === 0) return;
  const name = nameOf(request.filename);
  const applies = ({ regex, glob, path }: PathSection): boolean =>
    regex ? matchesRegex(request, regex, name) : glob ? glob(name) : path === name;
  request.mergeSections(files.filter(applies));
}
