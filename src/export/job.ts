import type { LoadedTemplate } from '../directives/index-template/index.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Folders } from './folders.ts';
import type { Assets } from './links/assets.ts';
import type { ExportOptions, FileLinks, Observer } from './options.ts';
import type { Output } from './output/index.ts';
import type { Pages } from './pages.ts';

/** What the making of every page shares. */
export interface Job {
  readonly options: ExportOptions;
  readonly observer: Observer;
  readonly folders: Folders;
  readonly pages: Pages;
  readonly assets: Assets;
  readonly output: Output;
  /** The output folder's path, as links to the source start from it. */
  readonly outputPlace: Bytes;
  readonly files: FileLinks;
  /** In place of the configured one. */
  readonly template: LoadedTemplate | undefined;
  /** Shows progress, and now and then lets a signal through. */
  readonly tick: () => Promise<void> | undefined;
}
