/** The way from the URL to the answer, read from the journal. */
import { coreSettings } from '../../request/core-settings.ts';
import type { Request } from '../../request/request.ts';
import { isRedirect, type Status } from '../../request/status.ts';
import { type Bytes, leadingInteger } from '../../text/bytes.ts';
import { type Line, lineAt, type RouteStep, type StepKind } from './report.ts';
import { lineInForce, settingsOf } from './settings.ts';
import { type Event, type Turn } from './watch.ts';

/** The client's request and its internal redirects. */
export const chainOf = (last: Request): Request[] => [...(last.previous ? chainOf(last.previous) : []), last];

/** The variable is left for the error document, which is always fetched with GET. */
export const gaveWayToErrorDocument = ({ status, env }: Request): boolean =>
  status !== 200 && env.has('REQUEST_METHOD');

/** Whether a request is in `chain`, or is a lookup whose file or refusal was taken over by one that is. */
export function isDecisive(request: Request, chain: readonly Request[]): boolean {
  const { main, status, file } = request;
  if (!main) return chain.includes(request);
  const outer = request.outermost;
  const isTakenOver = status === 200 ? file !== undefined && file === outer.file : status === outer.status;
  return isTakenOver && chain.includes(outer);
}

const KINDS = {
  pattern: 'rewrite-pattern',
  condition: 'rewrite-condition',
  result: 'rewrite',
  alias: 'alias',
  redirect: 'redirect',
} as const;

/** The modules that map URLs to files, and do not report their lines. */
const MAPPERS: Readonly<Record<string, readonly string[]>> = {
  userdir: ['UserDir'],
  vhost_alias: ['VirtualDocumentRoot', 'VirtualDocumentRootIP', 'VirtualScriptAlias', 'VirtualScriptAliasIP'],
  speling: ['CheckSpelling'],
};

function classify({ module, before, status }: Turn): [StepKind, directives: readonly string[]] | undefined {
  if (module === 'negotiation') return ['negotiation', ['Options']];
  if (module !== 'dir') return MAPPERS[module] && [status === undefined ? 'map' : 'redirect', MAPPERS[module]];
  if (!before.file) return ['fallback', ['FallbackResource']];
  return before.uri.endsWith('/') ? ['directory-index', ['DirectoryIndex']] : ['directory-slash', ['DirectorySlash']];
}

function destinationOf({ headersOut, errorHeadersOut }: Request, status: Status): Bytes {
  const location = isRedirect(status) ? (headersOut.get('Location') ?? errorHeadersOut.get('Location')) : undefined;
  return location ?? `status ${status}`;
}

function stepOfTurn(turn: Turn, request: Request): RouteStep[] {
  const [kind, directives] = classify(turn) ?? [];
  if (!kind || !directives) return [];
  const settings = settingsOf(turn.before);
  const value = turn.status === undefined ? turn.filename : destinationOf(request, turn.status);
  // Of several lines that add up, the one that names the file or the option.
  const word = kind === 'negotiation' ? 'MultiViews' : value.slice(value.lastIndexOf('/') + 1);
  const find = (name: string): Line | null =>
    lineInForce(settings, name, (text) => text.includes(word)) ?? lineInForce(settings, name);
  return [{ kind, url: turn.before.uri, value, matched: true, by: directives.map(find).find(Boolean) ?? null }];
}

function errorDocumentStep(failed: Request, status: Status, value: Bytes): RouteStep {
  const isForStatus = (text: Bytes): boolean => leadingInteger(text.replace(/^\S+\s+"?/, '')) === status;
  const by = lineInForce(settingsOf(failed), 'ErrorDocument', isForStatus);
  return { kind: 'error-document', url: failed.uri, value, matched: true, by };
}

function arrivalStep({ previous }: Request, url: Bytes): RouteStep[] {
  if (!previous) return [];
  if (gaveWayToErrorDocument(previous)) return [errorDocumentStep(previous, previous.status, url)];
  return [{ kind: 'internal-redirect', url: previous.uri, value: url, matched: true, by: null }];
}

function stepsOfEvent(event: Event): RouteStep[] {
  switch (event.kind) {
    case 'received':
      return arrivalStep(event.request, event.url);
    case 'turn':
      return stepOfTurn(event, event.request);
    case 'access':
    case 'checked':
    case 'message':
      return [];
    default:
      // A lookup tries the same rules again, and is worth showing only where one matches.
      if (event.request.main && event.kind === 'pattern' && !event.holds) return [];
      return [
        { kind: KINDS[event.kind], url: event.url, value: event.text, matched: event.holds, by: lineAt(event.place) },
      ];
  }
}

/** A text or a remote error document needs no further request, and so leaves no event. */
function lastErrorDocument(last: Request): RouteStep[] {
  const location = last.errorHeadersOut.get('Location');
  const documents = [...last.settings.of(coreSettings).errorDocuments];
  const [status, document] =
    documents.find(([code, one]) =>
      one?.kind === 'text'
        ? code === last.status
        : one?.kind === 'remote' && last.status === 302 && one.value(last) === location,
    ) ?? [];
  const value = document?.value(last);
  return status && value !== undefined ? [errorDocumentStep(last, status, value)] : [];
}

/** `answered` is the request whose reply is sent, if that is known. */
export const stepsOf = (events: readonly Event[], answered: Request | undefined): RouteStep[] => [
  ...events.flatMap(stepsOfEvent),
  ...(answered && !chainOf(answered).some(gaveWayToErrorDocument) ? lastErrorDocument(answered) : []),
];
