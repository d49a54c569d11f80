import type { Bytes } from '../text/bytes.ts';
import { folderOf, nameOf } from '../text/path.ts';
import { pageName } from './names.ts';
import type { ExportOptions } from './options.ts';
import type { Plan } from './plan.ts';

/** Which pages the export has. */
export class Pages {
  constructor(
    readonly plan: Plan,
    private readonly options: ExportOptions,
  ) {}

  /** The folders that have pages, the root first. */
  get folders(): Bytes[] {
    return this.options.single ? [''] : Array.from(this.plan.folders.keys());
  }

  /** How many HTML pages a folder has. The formats for programs are never cut. */
  countIn(folder: Bytes): number {
    const entries = this.options.single && folder !== '' ? undefined : this.plan.folders.get(folder);
    return entries === undefined ? 0 : Math.max(1, Math.ceil(entries / (this.options.pageSize ?? Infinity)));
  }

  /** The path of a page, if there is such a one. */
  find(path: Bytes, formatName: string, number = 1): Bytes | undefined {
    const folder = this.plan.aliases.get(path) ?? path;
    const format = this.options.formats.find((one) => one === formatName);
    return format && number >= 1 && number <= this.countIn(folder) ? folder + pageName(format, number) : undefined;
  }

  includes(path: Bytes): boolean {
    const number = Number(/^index-(\d+)\.html$/.exec(nameOf(path))?.[1] ?? 1);
    return this.options.formats.some((format) => this.find(folderOf(path), format, number) === path);
  }
}
