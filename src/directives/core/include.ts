import { word } from '../../config/args.ts';
import { DirectiveError } from '../../config/diagnostic.ts';
import { readingDirective, type ReadingDirective } from '../../config/directive.ts';
import type { Environment } from '../../config/environment.ts';
import { type Disk, DiskError, infoOf } from '../../disk/disk.ts';
import { type Bytes, compareBytes } from '../../text/bytes.ts';
import { withSlash } from '../../text/path.ts';
import { compileShellPattern } from '../../text/shell-pattern.ts';
import { isGlob } from '../../text/wildcard.ts';

const MAX_FOLDER_DEPTH = 128;
/** Two links from a folder to itself make endless paths. */
const MAX_NAMES = 50_000;

/** Finds the files that an `Include` names, in Apache's order. */
class Finder {
  private namesSeen = 0;

  constructor(
    private readonly disk: Disk,
    private readonly isOptional: boolean,
  ) {}

  /** `segments` are the parts of the pattern below `folder`. */
  find(folder: Bytes, [segment, ...rest]: readonly Bytes[]): Bytes[] {
    if (segment === undefined) return this.filesIn(folder, 0);
    if (!isGlob(segment)) return this.find(withSlash(folder) + segment, rest);
    const matches = compileShellPattern(segment);
    const paths = this.list(folder)
      .filter((name) => matches(name))
      .map((name) => withSlash(folder) + name)
      .filter((path) => rest.length === 0 || this.isFolder(path));
    if (paths.length === 0 && !this.isOptional) {
      throw new DirectiveError(`nothing in ${folder} matches ${segment}`, { code: 'unreadable-file' });
    }
    return paths.flatMap((path) => this.find(path, rest));
  }

  /** A folder stands for every file below it, dot files included. */
  private filesIn(path: Bytes, depth: number): Bytes[] {
    const kind = infoOf(this.disk, path)?.kind;
    if (kind !== 'directory') return this.isOptional && !kind ? [] : [path];
    if (depth > MAX_FOLDER_DEPTH)
      throw new DirectiveError(`folders are nested too deep at ${path}`, { code: 'limit-exceeded' });
    return this.list(path).flatMap((name) => this.filesIn(withSlash(path) + name, depth + 1));
  }

  private isFolder(path: Bytes): boolean {
    return infoOf(this.disk, path)?.kind === 'directory';
  }

  private list(folder: Bytes): Bytes[] {
    const names = this.disk.list(folder);
    if (!(names instanceof DiskError)) {
      if ((this.namesSeen += names.length) <= MAX_NAMES) return names.sort(compareBytes);
      throw new DirectiveError(`it leads to more than ${MAX_NAMES} names`, { code: 'limit-exceeded' });
    }
    if (this.isOptional && names.isMissing) return [];
    throw new DirectiveError(`cannot read the folder ${folder}: ${names.reason}`, { code: 'unreadable-file' });
  }
}

/** A path below a `ServerRoot` that does not exist is looked for below the folder that stands in for it. */
function locate(pattern: Bytes, environment: Environment): Bytes {
  const { absentRoot, serverRoot } = environment;
  const path = environment.resolvePath(pattern);
  const isBelow = absentRoot !== undefined && path.startsWith(withSlash(absentRoot));
  return isBelow ? serverRoot + path.slice(absentRoot.length) : path;
}

function include(isOptional: boolean, help: string): ReadingDirective {
  return readingDirective({
    args: [word('path')],
    help,
    read: ([pattern], { environment, reader, place }) => {
      const segments = locate(pattern, environment).split('/').filter(Boolean);
      return new Finder(environment.disk, isOptional)
        .find('/', segments)
        .flatMap((path) => reader.readFile(path, place));
    },
  });
}

export const includeDirectives = {
  Include: include(false, 'Read a file, every file in a folder, or the files that match a wildcard.'),
  IncludeOptional: include(true, 'Like Include, but it is no error when nothing is there.'),
};
