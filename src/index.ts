/** The public API. Its strings are ordinary Unicode; everything else in `src/` is private. */
import type { RequestListener } from 'node:http';
import { type Diagnostic as InternalDiagnostic, isError, lineOf } from './config/diagnostic.ts';
import type { Section } from './config/section.ts';
import { parseConfig } from './parser/parse.ts';
import { type Fault, faultsIn, type SyntaxNode } from './parser/tree.ts';
import { type ExchangeOptions, imaginedExchange } from './request/imagined.ts';
import { fullContentType } from './request/reply.ts';
import { resolveExchange } from './request/respond.ts';
import { createSite, type Site } from './request/site.ts';
import { createListener } from './server/handler.ts';
import { type ConfigOptions, loadLocalConfig } from './server/load.ts';
import { terminalErrorLog } from './server/logs.ts';
import { toUnicode } from './text/bytes.ts';

export type { DirectiveNode, Fault, Position, SectionNode, SyntaxNode, Word } from './parser/tree.ts';
export type ResolveOptions = ExchangeOptions;

/** Parses configuration text. It knows no directive, opens no file and never throws. */
export function parse(text: string): { nodes: SyntaxNode[]; faults: Fault[] } {
  const nodes = parseConfig(text);
  return { nodes, faults: faultsIn(nodes) };
}

export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
  /** Undefined when no one line is to blame. */
  readonly file: string | undefined;
  readonly line: number | undefined;
}

/** The configuration has errors. Its message is the first of them. */
export class ConfigError extends Error {
  override readonly name = 'ConfigError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    const { file, line, message = '' } = diagnostics.find(({ severity }) => severity === 'error') ?? {};
    super(file === undefined ? message : `${file}:${line ?? 0}: ${message}`);
  }
}

export interface LoadOptions extends ConfigOptions {
  /** Gets what Apache would write to its error log. By default that goes to standard error. */
  readonly log?: (entry: { level: string; module: string; message: string }) => void;
}

export interface Resolution {
  /** 200 if the request may go on to be served, whether or not the file exists; else the status that ends it. */
  readonly status: number;
  /** Undefined if the request ended before it was mapped to the disk. */
  readonly path: string | undefined;
  readonly kind: 'file' | 'directory' | undefined;
  readonly contentType: string | undefined;
  readonly location: string | undefined;
  /** The sections and `.htaccess` files that apply, in the order in which they are merged. */
  readonly sections: readonly { file: string; line: number | undefined }[];
}

export interface Configuration {
  readonly warnings: readonly Diagnostic[];
  /** Says where a URL leads, without sending or running anything. */
  resolve(url: string, options?: ResolveOptions): Promise<Resolution>;
  /** For `http.createServer`. It writes no access logs. */
  readonly handler: RequestListener;
}

function toDiagnostic({ severity, code, message, place }: InternalDiagnostic): Diagnostic {
  return {
    severity,
    code,
    message: toUnicode(message),
    file: place && toUnicode(place.source.path),
    line: place && lineOf(place),
  };
}

function toOrigin({ origin }: Section): Resolution['sections'][number] {
  if (typeof origin === 'string') return { file: toUnicode(origin), line: undefined };
  return { file: toUnicode(origin.place.source.path), line: lineOf(origin.place) };
}

async function resolve(site: Site, url: string, options: ResolveOptions = {}): Promise<Resolution> {
  const { request, result } = await resolveExchange(site, imaginedExchange(site.config, url, options));
  const text = (bytes: string | undefined): string | undefined => (bytes ? toUnicode(bytes) : undefined);
  const kind = request.kind;
  return {
    status: typeof result === 'number' ? result : request.status,
    path: text(request.filename),
    kind: kind === 'file' || kind === 'directory' ? kind : undefined,
    contentType: text(fullContentType(request)),
    location: text(request.headersOut.get('Location')),
    sections: request.sections.map(toOrigin),
  };
}

/** Reads and checks a configuration. It rejects with a `ConfigError` if that is not fit to serve. */
export async function loadConfig(file: string, { log, ...options }: LoadOptions = {}): Promise<Configuration> {
  const config = loadLocalConfig(file, options);
  const diagnostics = config.diagnostics.map(toDiagnostic);
  if (config.diagnostics.some(isError)) throw new ConfigError(diagnostics);
  const site = await createSite(
    config,
    log ? ({ level, module, message }) => log({ level, module, message: toUnicode(message) }) : terminalErrorLog,
  );
  return { warnings: diagnostics, resolve: (url, how) => resolve(site, url, how), handler: createListener(site) };
}
