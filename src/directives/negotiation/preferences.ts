/** Reads the `Accept` headers, and the `Content-Type` of a variant, which has the same form. */
import { type Bytes, leadingInteger, lowerCase } from '../../text/bytes.ts';
import type { Table } from '../../text/table.ts';

/** One element of such a list. Names and values are in lower case. */
export interface Preference {
  readonly name: Bytes;
  /** From `q` or `qs`. */
  readonly quality: number;
  readonly level: number;
  readonly charset: Bytes;
}

/** A list is undefined where the client sent no such header, which is not the same as an empty one. */
export interface Preferences {
  readonly types: readonly Preference[] | undefined;
  readonly languages: readonly Preference[] | undefined;
  readonly charsets: readonly Preference[] | undefined;
  readonly encodings: readonly Preference[] | undefined;
}

/** White space parts two names as a comma does. */
const ELEMENT = /(?!$)[ \t]*([^ \t,;]*)[ \t]*((?:;(?:"[^"]*"?|[^,;])*)*),?/g;
const PARAMETER = /;[ \t]*([^ \t=;]+)[ \t=]+(?:"([^"]*)|([^ \t;]+))/g;
const DEFAULT_HTML_LEVEL = 2;
/** Every element is held against every variant, so any beyond these are ignored. */
const MAX_ELEMENTS = 100;

/** Three decimals count, and whatever does not start like a fraction is 1. */
function readQuality(text: Bytes): number {
  if (!/^[0.]/.test(text)) return 1;
  return Number(`0.${/^0?\.(\d{1,3})/.exec(text)?.[1] ?? 0}`);
}

function readElement(name: Bytes, parameters: Bytes): Preference {
  let [quality, level, charset] = [1, 0, ''];
  for (const [, key, quoted, plain] of parameters.matchAll(PARAMETER)) {
    const value = quoted ?? plain ?? '';
    if (key === 'q' || key === 'qs') quality = readQuality(value);
    else if (key === 'level') level = leadingInteger(value);
    else if (key === 'charset') charset = value;
  }
  return { name, quality, charset, level: level || (name === 'text/html' ? DEFAULT_HTML_LEVEL : 0) };
}

export const parsePreferences = (list: Bytes): Preference[] =>
  [...lowerCase(list).matchAll(ELEMENT)]
    .slice(0, MAX_ELEMENTS)
    .map(([, name = '', parameters = '']) => readElement(name, parameters));

export function preferencesOf(headers: Table): Preferences {
  const read = (name: Bytes): Preference[] | undefined => {
    const list = headers.get(name);
    return list === undefined ? undefined : parsePreferences(list);
  };
  return {
    types: read('Accept'),
    languages: read('Accept-Language'),
    charsets: read('Accept-Charset'),
    encodings: read('Accept-Encoding'),
  };
}

/** `gzip` and `x-gzip` are one coding. */
export const plainCoding = (coding: Bytes): Bytes => coding.replace(/^x-/, '');
