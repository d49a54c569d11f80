/** An explanation as data. It is the JSON format too, so docs/explain.md describes every field. */
import { lineOf, type Place } from '../../config/diagnostic.ts';
import type { Statement } from '../../config/directive.ts';
import type { Bytes } from '../../text/bytes.ts';

/** A line of the configuration. */
export interface Line {
  readonly file: Bytes;
  /** Null for a whole file. */
  readonly line: number | null;
  readonly text: Bytes;
}

export interface Message {
  readonly level: string;
  readonly module: string;
  readonly message: Bytes;
}

export interface Header {
  readonly name: Bytes;
  readonly value: Bytes;
}

export interface Host {
  readonly name: Bytes;
  /** Where the connection is taken to arrive. */
  readonly address: Bytes;
  readonly reason: 'name' | 'first' | 'main';
  /** The `<VirtualHost>`, and the line that gives it the name. */
  readonly lines: readonly Line[];
}

export type StepKind =
  | 'rewrite-pattern'
  | 'rewrite-condition'
  | 'rewrite'
  | 'alias'
  | 'redirect'
  | 'map'
  | 'directory-slash'
  | 'directory-index'
  | 'fallback'
  | 'negotiation'
  | 'internal-redirect'
  | 'error-document';

export interface RouteStep {
  readonly kind: StepKind;
  /** Of the request or sub-request that takes the step. */
  readonly url: Bytes;
  /** What was tested, or where the step leads. */
  readonly value: Bytes;
  readonly matched: boolean;
  readonly by: Line | null;
}

export interface Target {
  readonly path: Bytes;
  readonly pathInfo: Bytes;
  readonly kind: 'file' | 'directory' | 'other' | 'missing';
  readonly handler: Bytes | null;
}

export interface Setting extends Line {
  readonly directive: string;
  /** Whether only a server or a virtual host can hold it. */
  readonly serverWide: boolean;
  /** The sections around it that are not merged on their own, such as `<Limit>`. */
  readonly within: readonly Bytes[];
  readonly state: 'in-force' | 'partly-overridden' | 'overridden' | 'no-effect';
  readonly overriddenBy: readonly Line[];
}

export interface AccessRule extends Line {
  readonly verdict: string;
}

export interface Access {
  /** That of an index file, if its rules had the last word. */
  readonly url: Bytes;
  readonly granted: boolean;
  readonly user: Bytes | null;
  readonly rules: readonly AccessRule[];
}

export interface Omission {
  readonly name: Bytes;
  readonly reason: 'ignored' | 'pattern' | 'denied' | 'htaccess' | 'link' | 'special' | 'refused';
  /** Of the entry's sub-request, if it came to one. */
  readonly status: number | null;
  readonly message: Bytes | null;
  readonly by: Line | null;
}

export interface Report {
  readonly request: { readonly method: Bytes; readonly url: Bytes; readonly client: Bytes };
  /** Null if a program would decide. */
  readonly status: number | null;
  readonly headers: readonly Header[];
  readonly messages: readonly Message[];
  /** Those that a server would have run. */
  readonly programs: readonly Bytes[];
  readonly host: Host;
  readonly steps: readonly RouteStep[];
  readonly target: Target | null;
  readonly access: Access | null;
  readonly sections: readonly Line[];
  readonly options: readonly string[];
  readonly indexOptions: readonly Bytes[];
  readonly settings: readonly Setting[];
  readonly listing: { readonly listed: number; readonly omitted: readonly Omission[] } | null;
}

export function spell({ name, rawArgs }: Pick<Statement, 'name' | 'rawArgs'>): Bytes {
  return (rawArgs === '' ? name : `${name} ${rawArgs}`) + (name.startsWith('<') ? '>' : '');
}

export const bareLine = (from: Line | undefined): Line | null =>
  from ? { file: from.file, line: from.line, text: from.text } : null;

/** The line as it is written. */
export const lineAt = (place: Place): Line => ({
  file: place.source.path,
  line: lineOf(place),
  text: place.node.kind === 'fault' ? '' : spell(place.node),
});

/** The line with its variables filled in. */
export const lineOfStatement = (statement: Statement): Line => ({ ...lineAt(statement.place), text: spell(statement) });
