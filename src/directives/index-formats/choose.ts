/** Which of the offered formats a client asks for. Undefined stands for HTML. */
import { FORMATS, type FormatName } from '../../render/formats/index.ts';
import { mediaTypeOf } from '../../request/run.ts';
import type { Bytes } from '../../text/bytes.ts';
import { parsePreferences, type Preference } from '../negotiation/preferences.ts';

const HTML_TYPES = ['text/html', 'application/xhtml+xml'];
const HTML_RANGES = ['text/*', '*/*'];

const typesOf = (name: FormatName): Bytes[] => [
  mediaTypeOf(FORMATS[name].contentType),
  ...(name === 'xml' ? ['text/xml'] : []),
];

/** Undefined if the client names none of `types`. */
function qualityOf(preferences: readonly Preference[], types: readonly Bytes[]): number | undefined {
  const named = preferences.filter(({ name }) => types.includes(name));
  return named.length === 0 ? undefined : Math.max(...named.map(({ quality }) => quality));
}

/** A format must be named, and not merely covered by a wildcard. It beats a wildcard on a tie, but not HTML by name. */
export function chooseByAccept(offered: readonly FormatName[], accept: Bytes): FormatName | undefined {
  const preferences = parsePreferences(accept);
  const [best] = preferences
    .toSorted((a, b) => b.quality - a.quality)
    .flatMap(({ name, quality }) =>
      offered.filter((one) => typesOf(one).includes(name)).map((one) => ({ one, quality })),
    );
  if (!best || best.quality === 0) return undefined;
  const html = qualityOf(preferences, HTML_TYPES);
  const wins = html === undefined ? best.quality >= (qualityOf(preferences, HTML_RANGES) ?? 0) : best.quality > html;
  return wins ? best.one : undefined;
}

/** The value of the last `F=`, wherever it stands. */
export const formatArgument = (query: Bytes): Bytes | undefined =>
  query
    .split(/[&;]/)
    .findLast((argument) => argument.startsWith('F='))
    ?.slice(2);
