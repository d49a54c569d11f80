/** What a module can do to a request. docs/architecture.md shows the phases in order. */
import type { Config } from '../config/config.ts';
import { type ConfigModule, Registry } from '../config/module.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Soon } from '../text/soon.ts';
import type { Table } from '../text/table.ts';
import type { Body } from './body.ts';
import type { Request } from './request.ts';
import type { Status } from './status.ts';

/** A status ends the request with that status; undefined lets the next module go on. */
export type Check = (request: Request) => Status | undefined;

/** Like a `Check`, but `'done'` settles the phase, and no further module is asked. */
export type Decision = (request: Request) => 'done' | Status | undefined;

/** Starts the request anew at another local URL, unseen by the client. */
export interface InternalRedirect {
  /** Escaped, and perhaps with a query. */
  readonly redirectTo: Bytes;
}

/** A body is sent with `request.status`; a bare status gets its error document. */
export type Handled = Body | Status | InternalRedirect;

/** Undefined passes the request on to the next module. */
export type Handler = (request: Request) => Soon<Handled | undefined>;

/** What was sent, for the logs. */
export interface Sent {
  readonly status: Status;
  /** With the framing headers, and without `Date` and `Server`. */
  readonly headers: Table;
  readonly trailersIn: Table;
  readonly bodyBytes: number;
  readonly wireBytesIn: number;
  readonly wireBytesOut: number;
  readonly microseconds: number;
  readonly microsecondsToFirstByte: number;
  readonly connection: 'aborted' | 'kept' | 'closed';
}

/** What a running server offers to its modules. */
export interface Services {
  /** A writer of lines to a log file, or to a program if `target` starts with `|`. */
  openLog(target: Bytes): (line: Bytes) => void;
}

/** Within a phase, modules run in the order of the list in `directives/index.ts`. */
export interface Hooks {
  /** Before privileges are dropped. A `StartError` stops the server. Not run by `configtest` or the library. */
  readonly start?: (config: Config, services: Services) => void;
  /** The virtual host is known, nothing else is. Not for sub-requests. */
  readonly received?: Check;
  /** Maps the URL to `filename`. */
  readonly translate?: Decision;
  /** Merges `<If>` sections, after each walk of `<Location>`. */
  readonly conditions?: (request: Request) => void;
  /** The settings are complete. Not for sub-requests. */
  readonly configured?: Check;
  readonly access?: Decision;
  /** Sets the type, encoding, languages and handler. */
  readonly type?: Decision;
  readonly fixups?: Check;
  /** The last word before any of the content is used, even by a listing that only reads a title. */
  readonly guard?: Check;
  /** Adds to `outputFilters`, just before the handler runs. */
  readonly chooseFilters?: (request: Request) => void;
  readonly handler?: Handler;
  /** The response is made and filtered, and its headers can still change. */
  readonly responseHeaders?: (request: Request) => void;
  /** The same for a built-in status page, which carries only `errorHeadersOut`. */
  readonly errorHeaders?: (request: Request) => void;
  /** Gets the last request of a chain of internal redirects, once the answer is sent or the client has left. */
  readonly log?: (request: Request, sent: Sent) => void;
}

export interface Module extends ConfigModule {
  readonly hooks?: Hooks;
}

export const defineModule = (module: Module): Module => module;

/** Stops the start of a server, with a message of one line. */
export class StartError extends Error {}

export interface OutputFilter {
  /** Lower ranks run first; equal ones run in the order in which they were added. */
  readonly rank: number;
  readonly run: (request: Request, body: Body) => Soon<Body>;
}

export const FilterRank = { content: 10, encoding: 20 } as const;

/** By name in lower case. */
export const outputFilters = new Registry<OutputFilter>();
