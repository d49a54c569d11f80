import type { Column } from '../listing/model.ts';
import type { FormatName } from '../render/formats/index.ts';
import type { Bytes } from '../text/bytes.ts';

export type PageFormat = 'html' | FormatName;

/** Where the links to files lead: to the source, to copies in the output, nowhere, or below a URL. */
export type FileLinks = 'source' | 'copy' | 'none' | { readonly baseUrl: Bytes };

export interface Filters {
  readonly include?: readonly Bytes[];
  readonly exclude?: readonly Bytes[];
  readonly minSize?: number;
  readonly maxSize?: number;
  /** In milliseconds since 1970. */
  readonly since?: number;
  readonly before?: number;
}

export interface ExportOptions extends Filters {
  /** An absolute path, with a slash at its end. */
  readonly out: Bytes;
  /** Where to start. */
  readonly url: string;
  readonly formats: readonly PageFormat[];
  readonly files: FileLinks;
  readonly single?: boolean;
  readonly depth?: number;
  readonly pageSize?: number;
  readonly template?: Bytes;
  readonly sort?: Column;
  readonly reverse?: boolean;
  readonly dryRun?: boolean;
}

export interface Observer {
  progress(line: Bytes): void;
  /** `path` starts from the output folder. */
  changed(action: 'write' | 'remove', path: Bytes): void;
  /** Something that was asked for is left out, and the export goes on. */
  leftOut(message: Bytes): void;
}

/** Ends an export, with a message of one line. */
export class ExportError extends Error {}
