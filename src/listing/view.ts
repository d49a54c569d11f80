/** Reads a listing's query arguments over its settings. */
import type { Bytes } from '../text/bytes.ts';
import { escapePath, hasMalformedEscape, percentDecode } from '../text/escape.ts';
import { type Column, IndexFlag, type View } from './model.ts';
import type { IndexSettings } from './settings.ts';

const { FancyIndexing, HTMLTable, IgnoreClient, VersionSort } = IndexFlag;
const ARGUMENT = /^(C=[NMSD]|O=[AD]|F=[012]|V=[01]|P=.*)$/s;
const FORMATS: Readonly<Record<string, number>> = { 0: 0, 1: FancyIndexing, 2: FancyIndexing | HTMLTable };

/** The last value of each argument. Apache stops reading at the first that it does not know. */
function readArguments(query: Bytes): Partial<Record<string, Bytes>> {
  const all = query.split(/[&;]/);
  const end = all.findIndex((text) => !ARGUMENT.test(text));
  return Object.fromEntries(all.slice(0, end === -1 ? undefined : end).map((text) => [text.charAt(0), text.slice(2)]));
}

function readPattern(text: Bytes | undefined): Bytes | undefined {
  return text && !hasMalformedEscape(text) && !/%(2f|00)/i.test(text) ? percentDecode(text) : undefined;
}

export function viewOf({ flags: { enabled }, order }: IndexSettings, query: Bytes | undefined): View {
  const { C, O, F, V, P } = query === undefined || enabled & IgnoreClient ? {} : readArguments(query);
  const pattern = readPattern(P);
  let flags = enabled;
  if (F) flags = (flags & ~(FancyIndexing | HTMLTable)) | (FORMATS[F] ?? 0);
  if (V) flags = V === '1' ? flags | VersionSort : flags & ~VersionSort;
  return {
    flags,
    column: (C as Column | undefined) ?? order.column,
    descending: O ? O === 'D' : order.descending,
    pattern,
    keptArguments: (F ? `;F=${F}` : '') + (V ? `;V=${V}` : '') + (pattern ? `;P=${escapePath(pattern)}` : ''),
  };
}
