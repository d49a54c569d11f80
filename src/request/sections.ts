/** Matches the sections that depend on a name alone: `<Location>`, `<Files>` and regular expressions. */
import type { PathSection } from '../config/section.ts';
import { structure } from '../config/structure.ts';
import { type Bytes, upperCase } from '../text/bytes.ts';
import { hasPathPrefix, mergeSlashes } from '../text/path.ts';
import type { Regex } from '../text/pcre/regex.ts';
import type { Named } from './precedents.ts';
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

function coversUri({ uri }: Named, { regex, glob, path: prefix }: PathSection): boolean {
  if (regex) return regex.test(uri);
  // Under `MergeSlashes Off`, only a regular expression sees doubled slashes.
  const path = mergeSlashes(uri);
  return glob ? glob(path) : hasPathPrefix(path, prefix);
}

const coversName = ({ name }: Pick<Named, 'name'>, { regex, glob, path }: PathSection): boolean =>
  regex ? regex.test(name) : glob ? glob(name) : path === name;

function isInLocation(request: Request, section: PathSection): boolean {
  const { regex, glob, path } = section;
  if (regex?.names.size) return matchesRegex(request, regex, request.uri);
  const { share } = request;
  if (!share || (regex ?? glob)) return request.ask(coversUri, section);
  // A prefix that does not lead into the folder covers all of its files or none.
  const folderUri = mergeSlashes(share.member.listed.folderUri);
  return path.startsWith(folderUri) ? request.ask(coversUri, section) : hasPathPrefix(folderUri, path);
}

export function mergeLocations(request: Request): void {
  const { locations } = request.server.settings.of(structure);
  if (locations.length === 0) return;
  request.mergeSections(locations.filter((section) => isInLocation(request, section)));
}

export function mergeFiles(request: Request): void {
  const { files } = request.settings.of(structure);
  if (files.length === 0) return;
  const applies = (section: PathSection): boolean =>
    section.regex?.names.size
      ? matchesRegex(request, section.regex, request.name)
      : request.askOfName(coversName, section);
  request.mergeSections(files.filter(applies));
}
