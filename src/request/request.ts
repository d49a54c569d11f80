import type { Server } from '../config/config.ts';
import type { Section } from '../config/section.ts';
import type { Settings } from '../config/settings.ts';
import type { FileInfo } from '../disk/disk.ts';
import { type Bytes, splitOnce } from '../text/bytes.ts';
import { escapePath } from '../text/escape.ts';
import { folderOf, nameOf } from '../text/path.ts';
import { Table } from '../text/table.ts';
import { coreSettings } from './core-settings.ts';
import type { Exchange } from './exchange.ts';
import { isLogged, type LogLevel } from './log.ts';
import type { Inquiry, Member, Named, Question } from './precedents.ts';
import type { Site } from './site.ts';
import type { Status } from './status.ts';
import { observers } from './trace.ts';
import type { Walked } from './walk.ts';

/** The host that the client named, in the target or the `Host` header. */
export interface Authority {
  /** In lower case, without brackets or a trailing dot. */
  readonly hostname: Bytes | undefined;
  readonly port: number | undefined;
}

interface Client {
  readonly authority: Authority;
  readonly address: Bytes;
}

/** What a request takes over from the one that caused it. */
export interface Lineage {
  readonly site: Site;
  readonly exchange: Exchange;
  readonly server: Server;
  readonly client: Client;
  readonly headersIn: Table;
}

/** The part of a sub-request in the inquiry about an entry of a listing. */
export interface Share {
  readonly inquiry: Inquiry;
  readonly member: Member;
}

const NO_LOGIN: { readonly user?: Bytes; readonly authType?: Bytes } = {};

const NO_NAMES: readonly Bytes[] = [];
export const NO_SECTIONS: readonly Section[] = [];

/** A request on its way through the pipeline. Each phase fills in more of it. */
export class Request implements Lineage, Named {
  readonly site: Site;
  readonly exchange: Exchange;
  readonly server: Server;
  /** Only for passing on: `authority` and `clientAddress` record that they were read. */
  client: Client;
  headersIn: Table;

  /** For a sub-request, the request that made it. */
  main: Request | undefined;
  /** After an internal redirect, the request before it. */
  previous: Request | undefined;

  method: Bytes = 'GET';
  private givenTarget: Bytes | undefined;
  private ownUri: Bytes;
  query: Bytes | undefined;

  private ownFilename: Bytes = '';
  /** What the walk cut off. */
  pathInfo: Bytes = '';
  private ownFile: FileInfo | undefined;
  private givenShare: Share | undefined;
  /** Whether the file's name was read from its directory, and so is spelled as it is on the disk. */
  isEntry = false;
  /** Set by a module that maps the whole host elsewhere. */
  documentRoot: Bytes | undefined;
  /** The URL prefix that an alias maps, and the folder that it maps to. */
  context: { readonly prefix: Bytes; readonly root: Bytes } | undefined;

  settings: Settings;
  /** The sections that are merged into `settings`, in order. */
  sections = NO_SECTIONS;
  walked: Walked | undefined;

  /** Whether it has passed the access phase. */
  admitted = false;
  private login = NO_LOGIN;

  /** Whether it has come as far as the handlers. */
  reachedHandler = false;
  handler: Bytes | undefined;
  contentType: Bytes | undefined;
  contentEncoding: Bytes | undefined;
  contentLanguages = NO_NAMES;
  outputFilters = NO_NAMES;

  status: Status = 200;
  /** Sent with the handler's response, and dropped for a status page. */
  readonly headersOut = new Table();
  /** Sent with every response, and kept across internal redirects. */
  errorHeadersOut = new Table();
  env: Table;
  /** Messages from one module to another. */
  readonly notes = new Table();

  /** Without a `target`, the caller sets `uri`. */
  constructor(lineage: Lineage, target: Bytes | undefined, env?: Table) {
    this.site = lineage.site;
    this.exchange = lineage.exchange;
    this.server = lineage.server;
    this.client = lineage.client;
    this.headersIn = lineage.headersIn.copy(lineage.exchange);
    this.env = env?.copy(lineage.exchange) ?? new Table(lineage.exchange);
    this.settings = lineage.server.settings;
    this.givenTarget = target;
    this.ownUri = target ?? '';
    if (target !== undefined && /[?#]/.test(target)) [this.uri, this.query] = splitOnce(splitOnce(target, '#')[0], '?');
  }

  /** Decoded and normalised by the first step of the pipeline. */
  get uri(): Bytes {
    this.singleOut();
    return this.ownUri;
  }

  set uri(uri: Bytes) {
    this.singleOut();
    this.ownUri = uri;
  }

  /** Empty until the URL is translated. The walk cuts it after the first part that is not a directory. */
  get filename(): Bytes {
    this.singleOut();
    return this.ownFilename;
  }

  set filename(filename: Bytes) {
    this.singleOut();
    this.ownFilename = filename;
  }

  get file(): FileInfo | undefined {
    this.singleOut();
    return this.ownFile;
  }

  set file(file: FileInfo | undefined) {
    this.singleOut();
    this.ownFile = file;
  }

  get name(): Bytes {
    return nameOf(this.filename);
  }

  /** This is the same for all the files of a folder, so it singles out only a subfolder. */
  get folder(): Bytes {
    if (this.givenShare && this.givenShare.member.role !== 'file') this.singleOut();
    return folderOf(this.ownFilename);
  }

  /** The same for all that share a sub-request. */
  get kind(): FileInfo['kind'] | undefined {
    return this.ownFile?.kind;
  }

  /**
   * Set while a listing's sub-request holds for every entry that gives the same answers to `ask`. Any use of `uri`,
   * `filename` or `file` singles this one out, and so ends it.
   */
  get share(): Share | undefined {
    return this.givenShare?.inquiry.isOpen ? this.givenShare : undefined;
  }

  set share(share: Share | undefined) {
    this.givenShare = share;
  }

  private singleOut(): void {
    if (this.givenShare) this.givenShare.inquiry.isOpen = false;
  }

  /** Learns something from the file's name without singling the file out. */
  ask<Argument, Answer>(question: Question<Argument, Answer>, argument: Argument): Answer {
    const { share } = this;
    return share ? share.inquiry.ask(share.member, question, argument) : question(this, argument);
  }

  /** The same for a question about the last name alone. In a subfolder, that is one and the same for all. */
  askOfName<Argument, Answer>(question: Question<Argument, Answer, 'name'>, argument: Argument): Answer {
    const member = this.share?.member;
    return member && member.role !== 'file' ? question(member, argument) : this.ask(question, argument);
  }

  /** Sets `filename` to where a shared sub-request's member lies. */
  mapToMember({ member }: Share): void {
    this.ownFilename = member.filename;
  }

  /** The path and query as they were given, escapes and all. For a listing's entries it is made only on demand. */
  get target(): Bytes {
    return (this.givenTarget ??= escapePath(this.uri) + this.search);
  }

  set target(target: Bytes) {
    this.givenTarget = target;
  }

  get authority(): Authority {
    this.exchange.noteRead();
    return this.client.authority;
  }

  /** The peer's address, unless a trusted proxy has named another. */
  get clientAddress(): Bytes {
    this.exchange.noteRead();
    return this.client.address;
  }

  set clientAddress(address: Bytes) {
    this.client = { ...this.client, address };
  }

  get user(): Bytes | undefined {
    this.exchange.noteRead();
    return this.login.user;
  }

  set user(user: Bytes | undefined) {
    this.login = { ...this.login, user };
  }

  get authType(): Bytes | undefined {
    this.exchange.noteRead();
    return this.login.authType;
  }

  set authType(authType: Bytes | undefined) {
    this.login = { ...this.login, authType };
  }

  inheritLogin(cause: Request): void {
    this.login = cause.login;
  }

  /** The request that the client sent. */
  get first(): Request {
    return (this.previous ?? this.main)?.first ?? this;
  }

  /** The request that a sub-request is made for, at whatever depth. */
  get outermost(): Request {
    return this.main?.outermost ?? this;
  }

  /** How many internal redirects led here. */
  get redirects(): number {
    return this.previous ? this.previous.redirects + 1 : 0;
  }

  /** `?query`, or nothing. */
  get search(): Bytes {
    return this.query === undefined ? '' : `?${this.query}`;
  }

  /** Merges sections of one kind: among themselves first, then over the settings so far. The grouping shows. */
  mergeSections(sections: readonly Section[]): void {
    let merged: Settings | undefined;
    for (const { settings } of sections) merged = merged?.merge(settings) ?? settings;
    if (!merged) return;
    this.settings = this.settings.merge(merged);
    this.sections = this.sections.length === 0 ? sections : this.sections.concat(sections);
  }

  log(level: LogLevel, module: string, message: Bytes): void {
    if (!isLogged(level, module, this.settings.of(coreSettings)) && !observers.has(this.exchange)) return;
    this.exchange.unrecorded(() => this.site.errorLog({ level, module, message, server: this.server, request: this }));
  }

  /** Logs why the request ends with `status`, and returns that. */
  fail(status: Status, module: string, message: Bytes): Status {
    this.log(status === 404 ? 'info' : 'error', module, message);
    return status;
  }
}
