/** Reads a listing's query arguments over its settings. */
import type { Bytes } from '../text/bytes.ts';
import { escapePath, hasMalformedEscape, percentDecode } from '../text/escape.ts';
import { type Column, IndexFlag, showsOwners, type View } from './model.ts';
import type { IndexSettings } from './settings.ts';

const { FancyIndexing, HTMLTable, IgnoreClient, VersionSort } = IndexFlag;
const ARGUMENT = /^(C=[NMSD]|O=[AD]|F=[012]|V=[01]|P=.*)$/s;
const FORMATS: Readonly<Record<string, number>> = { 0: 0, 1: FancyIndexing, 2: FancyIndexing | HTMLTable };

const isKnown = (argument: Bytes, flags: number): boolean =>
  ARGUMENT.test(argument) || (argument === 'C=O' && showsOwners({ flags }));

/** Apache stops reading at the first argument that it does not know. */
function readArguments(query: Bytes, flags: number): [name: string, value: Bytes][] {
  const all = query.split(/[&;]/);
  const end = all.findIndex((text) => !isKnown(text, flags));
  return all.slice(0, end === -1 ? undefined : end).map((text) => [text.charAt(0), text.slice(2)]);
}

function readPattern(text: Bytes | undefined): Bytes | undefined {
  return text && !hasMalformedEscape(text) && !/%(2f|00)/i.test(text) ? percentDecode(text) : undefined;
}

export function viewOf({ flags: { enabled }, order }: IndexSettings, query: Bytes | undefined): View {
  const given = query === undefined || enabled & IgnoreClient ? [] : readArguments(query, enabled);
  const { C, O, F, V, P } = Object.fromEntries(given);
  // An empty or malformed pattern ends the filtering, but the links keep the last good one.
  const linked = given.map(([name, value]) => (name === 'P' ? readPattern(value) : undefined)).findLast(Boolean);
  let flags = enabled;
  if (F) flags = (flags & ~(FancyIndexing | HTMLTable)) | (FORMATS[F] ?? 0);
  if (V) flags = V === '1' ? flags | VersionSort : flags & ~VersionSort;
  return {
    flags,
    column: (C as Column | undefined) ?? order.column,
    descending: O ? O === 'D' : order.descending,
    foldsCase: order.foldsCase,
    pattern: readPattern(P),
    keptArguments: (F ? `;F=${F}` : '') + (V ? `;V=${V}` : '') + (linked ? `;P=${escapePath(linked)}` : ''),
  };
}

/** For the forms that have every column whatever `IndexOptions` says. An unknown argument does not end the query. */
export function dataViewOf(settings: IndexSettings, query: Bytes | undefined): View {
  const known = query?.split(/[&;]/).filter((text) => isKnown(text, settings.flags.enabled) && !text.startsWith('F='));
  const view = viewOf(settings, known?.join(';'));
  return { ...view, flags: view.flags | FancyIndexing };
}
