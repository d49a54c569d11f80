import type { Listing } from '../../listing/model.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Layout } from '../layout.ts';
import { csvLayout } from './csv.ts';
import { jsonLayout } from './json.ts';
import { textLayout } from './text.ts';
import { xmlLayout } from './xml.ts';

export interface Format {
  readonly contentType: Bytes;
  /** Without its dot. */
  readonly extension: string;
  /** Its rows are for `listing.entries`, in that order. */
  readonly layout: (listing: Listing) => Layout;
}

/** The forms of a listing that are for programs, by name. */
export const FORMATS = {
  json: { contentType: 'application/json', extension: 'json', layout: jsonLayout },
  csv: { contentType: 'text/csv; charset=utf-8', extension: 'csv', layout: csvLayout },
  xml: { contentType: 'application/xml; charset=utf-8', extension: 'xml', layout: xmlLayout },
  text: { contentType: 'text/plain; charset=utf-8', extension: 'txt', layout: textLayout },
} as const satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;
