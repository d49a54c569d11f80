/** The values of `%{NAME}` that are the same in expressions and in mod_rewrite. */
import { coreSettings } from '../request/core-settings.ts';
import { clientHostName } from '../request/dns.ts';
import type { Request } from '../request/request.ts';
import { documentRootOf, productName, schemeOf, serverName, serverPort } from '../request/self.ts';
import type { Bytes } from '../text/bytes.ts';
import { lazy } from '../text/lazy.ts';
import { compileStrftime } from '../text/strftime.ts';

export type RequestVariable = (request: Request) => Bytes | undefined;

export const TIMESTAMP = '%Y%m%d%H%M%S';

export const onOff = (isOn: boolean): Bytes => (isOn ? 'on' : 'off');

function clock(format: Bytes): RequestVariable {
  const render = lazy(() => compileStrftime(format));
  return ({ exchange }) => render()(exchange.time);
}

/** The variables that stand for a header. */
export const HEADER_VARIABLES: Readonly<Record<string, Bytes>> = {
  HTTP_ACCEPT: 'Accept',
  HTTP_COOKIE: 'Cookie',
  HTTP_FORWARDED: 'Forwarded',
  HTTP_HOST: 'Host',
  HTTP_PROXY_CONNECTION: 'Proxy-Connection',
  HTTP_REFERER: 'Referer',
  HTTP_USER_AGENT: 'User-Agent',
};

export const REQUEST_VARIABLES: Readonly<Record<string, RequestVariable>> = {
  AUTH_TYPE: ({ authType }) => authType,
  CONN_REMOTE_ADDR: ({ exchange }) => exchange.connection.remoteAddress,
  CONTEXT_DOCUMENT_ROOT: (request) => request.context?.root ?? documentRootOf(request),
  CONTEXT_PREFIX: ({ context }) => context?.prefix,
  DOCUMENT_ROOT: documentRootOf,
  HTTPS: ({ exchange }) => onOff(exchange.isSecure),
  IS_SUBREQ: ({ main }) => String(main !== undefined),
  PATH_INFO: ({ pathInfo }) => pathInfo,
  QUERY_STRING: ({ query }) => query,
  REMOTE_ADDR: ({ clientAddress }) => clientAddress,
  REMOTE_HOST: (request) => clientHostName(request) ?? request.clientAddress,
  REMOTE_PORT: ({ exchange }) => String(exchange.connection.remotePort),
  REMOTE_USER: ({ user }) => user,
  REQUEST_FILENAME: ({ filename }) => filename,
  REQUEST_METHOD: ({ method }) => method,
  REQUEST_SCHEME: schemeOf,
  REQUEST_URI: ({ uri }) => uri,
  SCRIPT_FILENAME: ({ filename }) => filename,
  SERVER_ADMIN: ({ server }) => server.settings.of(coreSettings).serverAdmin,
  SERVER_NAME: serverName,
  SERVER_PORT: (request) => String(serverPort(request)),
  SERVER_PROTOCOL: ({ main, exchange }) => (main ? 'INCLUDED' : exchange.message.protocol),
  SERVER_SOFTWARE: ({ site }) => productName(site.config.mainServer),
  THE_REQUEST: ({ exchange: { message } }) => `${message.method} ${message.target} ${message.protocol}`,
  TIME: clock(TIMESTAMP),
  TIME_YEAR: clock('%Y'),
  TIME_MON: clock('%m'),
  TIME_DAY: clock('%d'),
  TIME_HOUR: clock('%H'),
  TIME_MIN: clock('%M'),
  TIME_SEC: clock('%S'),
  TIME_WDAY: clock('%w'),
};
