import type { Disk } from '../disk/disk.ts';
import type { Bytes } from '../text/bytes.ts';
import { resolvePath } from '../text/path.ts';
import type { RegexOptions } from '../text/pcre/regex.ts';
import type { ModuleSet } from './module.ts';

/** What directives know of their surroundings. It changes while the main configuration is read, and never after. */
export class Environment {
  /** The names that `<IfDefine>` finds. */
  readonly parameters = new Set<Bytes>();
  /** The values from `Define`, by name in lower case. */
  readonly definitions = new Map<Bytes, Bytes>();
  /** What `RegexDefaultOptions` has said so far. */
  regexDefaults: RegexOptions = {};
  /** The folder that `ServerRoot` named, if it does not exist. `serverRoot` then stands in for it. */
  absentRoot: Bytes | undefined;
  private readonly state = new Map<() => unknown, unknown>();

  constructor(
    readonly disk: Disk,
    readonly modules: ModuleSet,
    /** The process's environment variables. */
    readonly variables: ReadonlyMap<Bytes, Bytes>,
    public serverRoot: Bytes,
  ) {}

  /** A path from the configuration, which if relative starts at `ServerRoot`. */
  resolvePath(path: Bytes): Bytes {
    return resolvePath(this.serverRoot, path);
  }

  /** A module's own state for this configuration: what `create` made when it was first passed. */
  shared<T>(create: () => T): T {
    if (!this.state.has(create)) this.state.set(create, create());
    return this.state.get(create) as T;
  }
}
