import type { Server } from '../config/config.ts';
import type { PathSection } from '../config/section.ts';
import { structure } from '../config/structure.ts';
import type { Bytes } from '../text/bytes.ts';

const NONE: readonly PathSection[] = [];

const depthOf = (path: Bytes): number => path.split('/').length;

/** A server's `<Directory>` sections, arranged so that a walk does not have to try them all. */
export class DirectoryTable {
  private static readonly tables = new WeakMap<readonly PathSection[], DirectoryTable>();

  /** From the fewest slashes in the pattern to the most, which is Apache's order even for these. */
  readonly regexSections: readonly PathSection[];
  private readonly literal = new Map<Bytes, PathSection[]>();
  /** Tells most folders apart from all sections before their names are hashed. */
  private readonly literalLengths = new Set<number>();
  private readonly globs: readonly PathSection[];
  private readonly order: ReadonlyMap<PathSection, number>;

  private constructor(sections: readonly PathSection[]) {
    this.order = new Map(sections.map((section, index) => [section, index]));
    this.regexSections = sections.filter(({ regex }) => regex).sort((a, b) => depthOf(a.path) - depthOf(b.path));
    this.globs = sections.filter(({ glob }) => glob);
    for (const section of sections.filter(({ regex, glob }) => !regex && !glob)) {
      this.literalLengths.add(section.path.length);
      this.literal.set(section.path, [...(this.literal.get(section.path) ?? []), section]);
    }
  }

  static of(server: Server): DirectoryTable {
    const { directories } = server.settings.of(structure);
    let table = this.tables.get(directories);
    if (!table) this.tables.set(directories, (table = new DirectoryTable(directories)));
    return table;
  }

  /** The sections for exactly this folder, which ends in a slash, in the order of the configuration. */
  at(folder: Bytes): readonly PathSection[] {
    const literal = (this.literalLengths.has(folder.length) ? this.literal.get(folder) : undefined) ?? NONE;
    if (this.globs.length === 0) return literal;
    const globs = this.globs.filter(({ glob }) => glob?.(folder));
    if (globs.length === 0) return literal;
    return [...literal, ...globs].sort((a, b) => (this.order.get(a) ?? 0) - (this.order.get(b) ?? 0));
  }
}
