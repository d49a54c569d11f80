/** Reads the text of a type map: groups of mail-like headers, one group a variant. */
import { type Bytes, lowerCase, splitOnce, trim } from '../../text/bytes.ts';
import { parsePreferences } from './preferences.ts';
import { readVariantType, UNTYPED, type Variant } from './variant.ts';

/** The variants, or what is wrong with the map. */
export type ParsedMap = { readonly variants: readonly Variant[] } | { readonly fault: Bytes };

/** Each variant is looked up and rated for every request. */
const MAX_VARIANTS = 1000;

const BLANK_VARIANT: Variant = { ...UNTYPED, name: '', languages: [], encoding: undefined, length: undefined };

class MapReader {
  private at = 0;

  constructor(private readonly text: Bytes) {}

  get atEnd(): boolean {
    return this.at >= this.text.length;
  }

  /** The next header with its continuation lines, or '' for the blank line that ends a variant. */
  header(): Bytes {
    this.skipComments();
    let header = this.line();
    if (trim(header) === '') return '';
    // What follows `Body:` is content, even if it is indented or starts with `#`.
    if (/^body:/i.test(header)) return header;
    while (this.isContinued()) header += ` ${trim(this.line())}`;
    return header;
  }

  /** All up to `delimiter`, which may stand anywhere in a line. Undefined if it never comes. */
  body(delimiter: Bytes): Bytes | undefined {
    const [start, end] = [this.at, this.text.indexOf(delimiter, this.at)];
    if (end === -1) return undefined;
    this.at = end;
    this.line();
    return this.text.slice(start, end);
  }

  private line(): Bytes {
    const start = this.at;
    this.at = this.text.indexOf('\n', start) + 1 || this.text.length;
    return this.text.slice(start, this.at).replace(/\r?\n$/, '');
  }

  private isContinued(): boolean {
    this.skipComments();
    const indented = /[ \t]+[^ \t\r\n]/y;
    indented.lastIndex = this.at;
    return indented.test(this.text);
  }

  private skipComments(): void {
    while (this.text[this.at] === '#') this.line();
  }
}

const withoutRemarks = (value: Bytes): Bytes =>
  value.replace(/("[^"]*"?)|\([^)]*\)?/g, (_, quoted: Bytes | undefined) => quoted ?? ' ');

const firstToken = (value: Bytes): Bytes => /^(?:"[^"]*"?|[^ \t,;])*/.exec(value)?.[0] ?? '';

/** What a header says of its variant. Undefined for a value that ends the map. */
function readField(field: Bytes, value: Bytes, reader: MapReader, mapName: Bytes): Partial<Variant> | undefined {
  switch (field) {
    case 'content-type':
      return readVariantType(value);
    case 'content-language':
      return { languages: parsePreferences(value).map(({ name }) => name) };
    case 'content-encoding':
      return { encoding: firstToken(value) };
    case 'content-length':
      return /^\d{1,15}$/.test(firstToken(value)) ? { length: Number(firstToken(value)) } : undefined;
    default: {
      const body = reader.body(value);
      return body === undefined ? undefined : { name: mapName, body, length: body.length };
    }
  }
}

/** `mapName` becomes the name of the variants whose body is in the map. */
export function parseTypeMap(text: Bytes, mapName: Bytes): ParsedMap {
  const reader = new MapReader(`${text}\n\n`);
  const variants: Variant[] = [];
  // An entry that has only a URI names the resource as a whole, and is no variant.
  let [variant, isDescribed] = [BLANK_VARIANT, false];
  while (!reader.atEnd) {
    const header = reader.header();
    if (header === '') {
      if (variant.name !== '' && isDescribed) variants.push(variant);
      [variant, isDescribed] = [BLANK_VARIANT, false];
      continue;
    }
    const [written, rest = ''] = splitOnce(header, ':');
    if (trim(rest) === '') return { fault: `"${header}" is not a header with a value` };
    const [field, value] = [lowerCase(written), trim(withoutRemarks(rest))];
    if (field === 'uri') variant = { ...variant, name: firstToken(value) };
    if (!/^(content-(type|language|encoding|length)|body)$/.test(field)) continue;
    const fields = readField(field, value, reader, mapName);
    if (!fields) break;
    [variant, isDescribed] = [{ ...variant, ...fields }, true];
  }
  return variants.length > MAX_VARIANTS ? { fault: `there are more than ${MAX_VARIANTS} variants` } : { variants };
}
