/** The variables that a page shares with the pages that it includes. */
import { userName } from '../../disk/accounts.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, upperCase } from '../../text/bytes.ts';
import { nameOf } from '../../text/path.ts';
import { strftime } from '../../text/strftime.ts';
import type { Table } from '../../text/table.ts';
import { decodeForShell } from '../cgi/query.ts';
import { addScriptVariables } from '../cgi/variables.ts';

type Computation = (request: Request, timeFormat: Bytes) => Bytes;

const DATES: Readonly<Record<string, Computation>> = {
  DATE_LOCAL: ({ exchange }, format) => strftime(format, exchange.time),
  DATE_GMT: ({ exchange }, format) => strftime(format, exchange.time, 'GMT'),
  LAST_MODIFIED: ({ file }, format) => strftime(format, (file?.modified ?? 0) / 1000),
};

const ownerName: Computation = ({ site, file }) => (file && userName(site.disk, file.uid)) ?? '<unknown>';

export class Variables {
  /** As in Apache, these are empty for scripts until an element has read them. */
  private readonly pending = new Map<Bytes, Computation>();
  private readonly literals = new Set<Bytes>();
  readonly table: Table;

  private constructor(private readonly outermost: Request) {
    this.table = outermost.env;
  }

  static async create(request: Request): Promise<Variables> {
    await addScriptVariables(request);
    const variables = new Variables(request);
    for (const [name, compute] of Object.entries(DATES)) variables.postpone(name, compute);
    variables.set('DOCUMENT_URI', request.uri);
    variables.set('DOCUMENT_ARGS', request.query ?? '');
    if (request.pathInfo !== '') variables.set('DOCUMENT_PATH_INFO', request.pathInfo);
    variables.postpone('USER_NAME', ownerName);
    variables.set('DOCUMENT_NAME', nameOf(request.filename));
    return variables;
  }

  get(name: Bytes, timeFormat: Bytes): Bytes | undefined {
    const compute = this.pending.get(upperCase(name));
    if (compute) this.set(name, compute(this.outermost, timeFormat));
    return this.table.get(name);
  }

  /** For an expression, which reads the table by itself. */
  computeThoseIn(text: Bytes, timeFormat: Bytes): void {
    for (const name of this.pending.keys()) if (upperCase(text).includes(name)) this.get(name, timeFormat);
  }

  /** `isLiteral` says that a page's author wrote the whole value, so that none of it is from the client. */
  set(name: Bytes, value: Bytes, isLiteral = false): void {
    const key = upperCase(name);
    this.pending.delete(key);
    if (isLiteral) this.literals.add(key);
    else this.literals.delete(key);
    this.table.set(name, value);
  }

  isLiteral(name: Bytes): boolean {
    return this.literals.has(upperCase(name));
  }

  /** The dates in another format, by name. */
  datesIn(timeFormat: Bytes): [Bytes, Bytes][] {
    return Object.entries(DATES).map(([name, compute]) => [name, compute(this.outermost, timeFormat)]);
  }

  private postpone(name: Bytes, compute: Computation): void {
    this.set(name, '');
    this.pending.set(name, compute);
  }
}

const inherited = new WeakMap<Request, Variables>();

/** If `included` turns out to be a parsed page, it will read and set these same variables. */
export function shareVariables(variables: Variables, included: Request): void {
  inherited.set(included, variables);
}

export async function variablesFor(request: Request): Promise<Variables> {
  const variables = inherited.get(request) ?? (await Variables.create(request));
  request.env = variables.table;
  // The query of an included page stays, even after that page has ended.
  if (request.query !== undefined) {
    variables.set('QUERY_STRING', request.query);
    variables.set('QUERY_STRING_UNESCAPED', decodeForShell(request.query));
  }
  return variables;
}
