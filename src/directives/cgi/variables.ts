/** The variables of RFC 3875 and Apache's additions, in the order in which `#printenv` shows them. */
import { coreSettings } from '../../request/core-settings.ts';
import { clientHostName } from '../../request/dns.ts';
import { settle } from '../../request/exchange.ts';
import type { Request } from '../../request/request.ts';
import {
  documentRootOf,
  productName,
  schemeOf,
  selfUrl,
  serverName,
  serverPort,
  signature,
} from '../../request/self.ts';
import { lookUpUri } from '../../request/subrequest.ts';
import { type Bytes, upperCase } from '../../text/bytes.ts';
import { escapeHtml, escapePath } from '../../text/escape.ts';
import { scriptVariableSettings } from '../core/script-variables.ts';

/** An undefined value sets nothing. */
type Variables = Readonly<Record<string, Bytes | number | undefined>>;

const DEFAULT_PATH = '/bin:/usr/bin:/usr/local/bin';
const CREDENTIALS = /^(proxy-)?authorization$/i;
const ABOUT_THE_BODY = /^(content-(encoding|language|length|location|md5|range|type)|transfer-encoding)$/i;

function isHidden(request: Request, header: Bytes): boolean {
  // X_User could pose as X-User, and HTTP libraries take HTTP_PROXY for the proxy that they should use.
  if (/[^a-z0-9-]|^proxy$/i.test(header)) return true;
  if (CREDENTIALS.test(header)) return !request.settings.of(scriptVariableSettings).passesCredentials;
  return request.main !== undefined && ABOUT_THE_BODY.test(header);
}

function headerVariables(request: Request): Variables {
  const shown = Array.from(request.headersIn).filter(([header]) => !isHidden(request, header));
  const nameFor = (header: Bytes): Bytes =>
    (/^content-(type|length)$/i.test(header) ? '' : 'HTTP_') + upperCase(header).replaceAll('-', '_');
  return Object.fromEntries(shown.map(([header, value]) => [nameFor(header), value]));
}

function serverVariables(request: Request): Variables {
  const { environment, mainServer } = request.site.config;
  const inherited = (name: Bytes): Bytes | undefined => request.env.get(name) ?? environment.variables.get(name);
  return {
    PATH: inherited('PATH') ?? DEFAULT_PATH,
    LD_LIBRARY_PATH: inherited('LD_LIBRARY_PATH'),
    SERVER_SIGNATURE: signature(request),
    SERVER_SOFTWARE: productName(mainServer),
    SERVER_NAME: escapeHtml(serverName(request)),
    SERVER_ADDR: request.exchange.connection.localAddress,
    SERVER_PORT: serverPort(request),
    REMOTE_HOST: clientHostName(request),
    REMOTE_ADDR: request.clientAddress,
    DOCUMENT_ROOT: documentRootOf(request),
    REQUEST_SCHEME: schemeOf(request),
    CONTEXT_PREFIX: request.context?.prefix ?? '',
    CONTEXT_DOCUMENT_ROOT: request.context?.root ?? documentRootOf(request),
    SERVER_ADMIN: request.server.settings.of(coreSettings).serverAdmin,
    SCRIPT_FILENAME: request.filename,
    REMOTE_PORT: request.exchange.connection.remotePort,
  };
}

const latestUser = (request: Request | undefined): Bytes | undefined =>
  request && (request.user ?? latestUser(request.previous));

function historyVariables(request: Request): Variables {
  const { previous, user } = request;
  const { qualifiesRedirectUrl } = request.settings.of(scriptVariableSettings);
  return {
    REMOTE_USER: user,
    REDIRECT_REMOTE_USER: user === undefined ? latestUser(previous) : undefined,
    AUTH_TYPE: request.authType,
    REDIRECT_URL: previous && (qualifiesRedirectUrl ? selfUrl(request, previous.uri + previous.search) : previous.uri),
    REDIRECT_QUERY_STRING: previous?.query,
  };
}

/** The URL without the segments that it shares with the end of the path info. A sub-request keeps them all. */
function scriptName({ uri, pathInfo, main }: Request): Bytes {
  if (main) return uri;
  let shared = 0;
  while (shared < pathInfo.length && pathInfo.at(-1 - shared) === uri.at(-1 - shared)) shared++;
  const end = uri.indexOf('/', uri.length - shared);
  return end === -1 ? uri : uri.slice(0, end);
}

function translatePathInfo(request: Request): Bytes | undefined {
  if (request.pathInfo === '') return undefined;
  const { filename, pathInfo } = lookUpUri(request, escapePath(request.pathInfo));
  return filename === '' ? undefined : filename + pathInfo;
}

function requestVariables(request: Request): Variables {
  const { protocol, target } = request.exchange.message;
  return {
    GATEWAY_INTERFACE: 'CGI/1.1',
    SERVER_PROTOCOL: request.main ? 'INCLUDED' : protocol,
    REQUEST_METHOD: request.method,
    QUERY_STRING: request.query ?? '',
    REQUEST_URI: request.settings.of(scriptVariableSettings).requestUri === 'current' ? request.uri : target,
    SCRIPT_NAME: scriptName(request),
    PATH_INFO: request.pathInfo || undefined,
    PATH_TRANSLATED: translatePathInfo(request),
  };
}

/** They go into the request's own variables, so an internal redirect passes them on as `REDIRECT_...`. */
export async function addScriptVariables(request: Request): Promise<void> {
  const groups = [headerVariables, serverVariables, historyVariables, requestVariables];
  const variables = await settle(() => groups.flatMap((group) => Object.entries(group(request))));
  for (const [name, value] of variables) if (value !== undefined) request.env.set(name, String(value));
}
