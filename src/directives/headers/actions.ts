/** What a `Header` or `RequestHeader` line does to a table of headers. */
import type { Request } from '../../request/request.ts';
import { type Bytes, equalsIgnoringCase } from '../../text/bytes.ts';
import type { Regex } from '../../text/pcre/regex.ts';
import { MAX_SUBSTITUTION_BYTES, substituteGroups } from '../../text/substitute.ts';
import type { Table } from '../../text/table.ts';
import type { Format } from './format.ts';

export type Action = (request: Request, headers: Table) => void;

/** The type of a response is held apart from its headers, and wins over them. */
const isResponseType = (name: Bytes, request: Request, headers: Table): boolean =>
  headers !== request.headersIn && equalsIgnoringCase(name, 'Content-Type');

/** Commas inside double quotes separate nothing, and only the space before an item is dropped. */
function lists(list: Bytes, item: Bytes): boolean {
  return Array.from(list.matchAll(/(?!$)[ \t-\r]*((?:"[^"]*"?|[^,"])*),?/g)).some((match) => match[1] === item);
}

/** Rules can read what earlier ones wrote, and so double a value again and again. */
export function checkLength(value: Bytes): Bytes {
  if (value.length > MAX_SUBSTITUTION_BYTES)
    throw new Error(`a header's value has over ${MAX_SUBSTITUTION_BYTES} bytes`);
  return value;
}

function set(name: Bytes, value: Bytes, request: Request, headers: Table): void {
  if (isResponseType(name, request, headers)) request.contentType = value;
  headers.set(name, value);
}

/** The actions that take a name and a value. */
export const VALUE_ACTIONS = {
  set: (name, value) => (request, headers) => set(name, value(request), request, headers),
  setifempty: (name, value) => (request, headers) => {
    if (!headers.has(name)) set(name, value(request), request, headers);
  },
  add: (name, value) => (request, headers) => headers.add(name, value(request)),
  append: (name, value) => (request, headers) => headers.append(name, value(request)),
  merge: (name, value) => (request, headers) => {
    const item = value(request);
    if (!lists(headers.get(name) ?? '', item)) headers.append(name, item);
  },
  note: (name, noteName) => (request, headers) => {
    const value = headers.get(name);
    if (value === undefined) request.notes.delete(noteName(request));
    else request.notes.set(noteName(request), value);
  },
} satisfies Record<string, (name: Bytes, value: Format) => Action>;

export const unset =
  (name: Bytes): Action =>
  (request, headers) => {
    if (isResponseType(name, request, headers)) request.contentType = undefined;
    headers.delete(name);
  };

export const echo =
  (names: Regex): Action =>
  (request, headers) => {
    for (const [name, value] of request.headersIn) if (names.test(name)) headers.add(name, value);
  };

export interface Edit {
  readonly pattern: Regex;
  readonly replacement: Format;
  readonly isGlobal: boolean;
}

function replace(value: Bytes, { pattern, replacement, isGlobal }: Edit, request: Request): Bytes {
  let edited = '';
  let copied = 0;
  for (let match = pattern.exec(value); match;) {
    edited += value.slice(copied, match.index) + substituteGroups(replacement(request), match);
    checkLength(edited);
    copied = match.index + (match.groups[0]?.length ?? 0);
    const next = copied === match.index ? copied + 1 : copied;
    match = isGlobal && next < value.length ? pattern.exec(value, next) : undefined;
  }
  return edited + value.slice(copied);
}

export const edit =
  (name: Bytes, how: Edit): Action =>
  (request, headers) => {
    if (request.contentType !== undefined && isResponseType(name, request, headers)) {
      request.contentType = replace(request.contentType, how, request);
    }
    const values = headers.getAll(name).map((value) => replace(value, how, request));
    headers.delete(name);
    for (const value of values) headers.add(name, value);
  };
