/** The server-info page. Its query picks one part of it. */
import { usageOf } from '../../config/args.ts';
import type { Config } from '../../config/config.ts';
import { displayName } from '../../config/directive.ts';
import type { Registry } from '../../config/module.ts';
import { type Module, outputFilters } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { documentRootOf, productName, serverName, serverPort, signature } from '../../request/self.ts';
import { type Bytes, compareBytes, equalsIgnoringCase, fromUnicode, lowerCase } from '../../text/bytes.ts';
import { escapeHtml } from '../../text/escape.ts';
import { APACHE_VERSION } from '../../text/version.ts';
import { passwordChecks } from '../authentication/providers.ts';
import { schemes } from '../authentication/schemes.ts';
import { requirements } from '../authz-core/rules.ts';
import { outline } from './outline.ts';
import { infoSettings } from './settings.ts';

type Row = readonly [term: Bytes, description: Bytes];

const heading = (text: Bytes): Bytes => `<h2>${escapeHtml(text)}</h2>\n`;
const preformatted = (text: Bytes): Bytes => (text === '' ? '' : `<pre>${escapeHtml(text)}</pre>\n`);
const row = ([term, description]: Row): Bytes => `<dt>${escapeHtml(term)}</dt><dd>${escapeHtml(description)}</dd>\n`;
const definitions = (rows: readonly Row[]): Bytes =>
  rows.length === 0 ? '' : `<dl>\n${rows.map(row).join('')}</dl>\n`;
const links = (queries: readonly Bytes[]): Bytes =>
  `<p>${queries
    .map(escapeHtml)
    .map((query) => `<a href="?${query}">${query}</a>`)
    .join(', ')}</p>\n`;

const fileOf = ({ name, sourceFile }: Module): Bytes => sourceFile ?? `mod_${name}.c`;
const modulesOf = ({ environment }: Config): readonly Module[] => environment.modules.loaded;
const byName = (config: Config): Module[] => modulesOf(config).toSorted((a, b) => compareBytes(fileOf(a), fileOf(b)));

function serverPart(request: Request): Bytes {
  const { mainServer, environment, sources } = request.site.config;
  return definitions([
    ['Server version', productName(mainServer)],
    ['Follows', `Apache ${APACHE_VERSION}`],
    ['Runs on', `Node.js ${process.versions.node}`],
    ['Hostname and port', `${serverName(request)}:${serverPort(request)}`],
    ['Server root', environment.serverRoot],
    ['Document root', documentRootOf(request)],
    ['Configuration files', sources.map(({ path }) => path).join(', ')],
  ]);
}

function hooksPart({ site: { config, phases } }: Request): Bytes {
  const users = (phase: string): Bytes[] =>
    modulesOf(config)
      .filter(({ hooks = {} }) => phase in hooks)
      .map(fileOf);
  return definitions(Object.keys(phases).map((phase) => [phase, users(phase).join(', ')]));
}

function providersPart({ site }: Request): Bytes {
  const names = (registry: Registry<unknown>): Bytes =>
    [...site.config.environment.modules.entries(registry).keys()].join(', ');
  return definitions([
    ['AuthType', names(schemes)],
    ['AuthBasicProvider', names(passwordChecks)],
    ['Require', names(requirements)],
    ['Output filters', names(outputFilters)],
  ]);
}

function modulePart({ site: { config }, server }: Request, module: Module): Bytes {
  const remarks = server.settings.of(infoSettings).remarks.filter((remark) => remark.module === fileOf(module));
  const directives = Object.entries(module.directives).map(([name, { args, help, support }]): Row => [
    `${displayName(name)} ${usageOf(args)}`,
    fromUnicode(support === 'implemented' ? help : `${help} (${support})`),
  ]);
  const lines = outline(config, ({ name }) =>
    config.environment.modules.find(name).some((one) => one.module === module),
  );
  return [
    heading(fileOf(module) + (module.unsupported ? ' (unsupported)' : '')),
    ...remarks.map(({ text }) => `<p>${escapeHtml(text)}</p>\n`),
    definitions([['Hooks', Object.keys(module.hooks ?? {}).join(', ') || 'none'], ...directives]),
    preformatted(lines),
  ].join('');
}

const PARTS: ReadonlyMap<Bytes, (request: Request) => Bytes> = new Map<Bytes, (request: Request) => Bytes>([
  ['server', (request) => heading('Server Settings') + serverPart(request)],
  ['list', ({ site }) => heading('Server Module List') + links(byName(site.config).map(fileOf))],
  ['hooks', (request) => heading('Request Hooks') + hooksPart(request)],
  ['providers', (request) => heading('Providers') + providersPart(request)],
  ['config', ({ site }) => heading('Configuration') + preformatted(outline(site.config))],
]);

function content(request: Request): Bytes {
  const { query } = request;
  const modules = byName(request.site.config);
  if (!query) {
    const overview = [...PARTS].filter(([name]) => name !== 'config').map(([, part]) => part(request));
    return [...overview, ...modules.map((module) => modulePart(request, module))].join('');
  }
  const module = modules.find((candidate) => equalsIgnoringCase(fileOf(candidate), query));
  return module ? modulePart(request, module) : (PARTS.get(lowerCase(query))?.(request) ?? '<p>No such module</p>\n');
}

export const infoPage = (request: Request): Bytes =>
  [
    '<!DOCTYPE html>\n<html lang="en"><head>\n<title>Server Information</title>\n</head><body>\n',
    '<h1>Server Information</h1>\n',
    links([...PARTS.keys()]),
    content(request),
    signature(request),
    '</body></html>\n',
  ].join('');
