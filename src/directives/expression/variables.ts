/** The built-in values of `%{NAME}`. */
import { groupName, userName } from '../../disk/accounts.ts';
import { coreSettings } from '../../request/core-settings.ts';
import { clientHostName } from '../../request/dns.ts';
import type { Request } from '../../request/request.ts';
import { documentRootOf, productName, schemeOf, serverName, serverPort } from '../../request/self.ts';
import type { Bytes } from '../../text/bytes.ts';
import { strftime } from '../../text/strftime.ts';
import { logIdOf } from '../log-config/ids.ts';
import { readHeader, type Value } from './run.ts';

/** The module interface of the Apache release that htindex follows. */
const API_VERSION = '20120211';
const TIMESTAMP = '%Y%m%d%H%M%S';

const HEADERS: Readonly<Record<string, Bytes>> = {
  HTTP_ACCEPT: 'Accept',
  HTTP_COOKIE: 'Cookie',
  HTTP_FORWARDED: 'Forwarded',
  HTTP_HOST: 'Host',
  HTTP_PROXY_CONNECTION: 'Proxy-Connection',
  HTTP_REFERER: 'Referer',
  HTTP_USER_AGENT: 'User-Agent',
};

type Reader = (request: Request) => Bytes | number | undefined;

const onOff = (isOn: boolean): Bytes => (isOn ? 'on' : 'off');
const clock =
  (format: Bytes): Reader =>
  ({ exchange }) =>
    strftime(format, exchange.time);

/** The start of 1970 until a handler has dated the response. */
const lastModified: Reader = ({ file, headersOut }) =>
  strftime(TIMESTAMP, file && headersOut.has('Last-Modified') ? file.modified / 1000 : 0);

/** A sub-request has none. */
function versionOf({ main, exchange }: Request): { major: number; minor: number } {
  if (main) return { major: 0, minor: 0 };
  const [major = 0, minor = 0] = exchange.message.protocol.slice('HTTP/'.length).split('.').map(Number);
  return { major, minor };
}

const READERS: Readonly<Record<string, Reader>> = {
  REQUEST_METHOD: (request) => request.method,
  REQUEST_SCHEME: schemeOf,
  REQUEST_URI: (request) => request.uri,
  DOCUMENT_URI: (request) => request.uri,
  REQUEST_FILENAME: (request) => request.filename,
  SCRIPT_FILENAME: (request) => request.filename,
  LAST_MODIFIED: lastModified,
  SCRIPT_USER: ({ site, file }) => file && userName(site.disk, file.uid),
  SCRIPT_GROUP: ({ site, file }) => file && groupName(site.disk, file.gid),
  PATH_INFO: (request) => request.pathInfo,
  QUERY_STRING: (request) => request.query,
  IS_SUBREQ: (request) => String(request.main !== undefined),
  THE_REQUEST: ({ exchange: { message } }) => `${message.method} ${message.target} ${message.protocol}`,
  REMOTE_ADDR: (request) => request.clientAddress,
  REMOTE_PORT: ({ exchange }) => exchange.connection.remotePort,
  REMOTE_HOST: (request) => clientHostName(request) ?? request.clientAddress,
  REMOTE_USER: (request) => request.user,
  SERVER_NAME: serverName,
  SERVER_PORT: serverPort,
  SERVER_ADMIN: ({ server }) => server.settings.of(coreSettings).serverAdmin,
  SERVER_PROTOCOL: ({ main, exchange }) => (main ? 'INCLUDED' : exchange.message.protocol),
  SERVER_PROTOCOL_VERSION: (request) => versionOf(request).major * 1000 + versionOf(request).minor,
  SERVER_PROTOCOL_VERSION_MAJOR: (request) => versionOf(request).major,
  SERVER_PROTOCOL_VERSION_MINOR: (request) => versionOf(request).minor,
  DOCUMENT_ROOT: documentRootOf,
  AUTH_TYPE: (request) => request.authType,
  CONTENT_TYPE: (request) => request.contentType,
  HANDLER: (request) => request.handler,
  HTTP2: (request) => onOff(versionOf(request.first).major === 2),
  HTTPS: ({ exchange }) => onOff(exchange.isSecure),
  IPV6: ({ exchange }) => onOff(exchange.connection.remoteAddress.includes(':')),
  REQUEST_STATUS: (request) => request.status,
  CONN_REMOTE_ADDR: ({ exchange }) => exchange.connection.remoteAddress,
  CONTEXT_PREFIX: (request) => request.context?.prefix,
  CONTEXT_DOCUMENT_ROOT: (request) => request.context?.root ?? documentRootOf(request),
  // Empty in Apache too, without mod_ident, and until the request has written to the error log.
  REMOTE_IDENT: () => undefined,
  REQUEST_LOG_ID: ({ exchange }) => logIdOf(exchange),
  CONN_LOG_ID: ({ exchange }) => logIdOf(exchange.connection),
  TIME_YEAR: clock('%Y'),
  TIME_MON: clock('%m'),
  TIME_DAY: clock('%d'),
  TIME_HOUR: clock('%H'),
  TIME_MIN: clock('%M'),
  TIME_SEC: clock('%S'),
  TIME_WDAY: clock('%w'),
  TIME: clock(TIMESTAMP),
  SERVER_SOFTWARE: ({ site }) => productName(site.config.mainServer),
  API_VERSION: () => API_VERSION,
};

/** `name` is in capitals. */
export function builtInVariable(name: Bytes): Value | undefined {
  const header = HEADERS[name];
  if (header !== undefined) return (run) => readHeader(run, header) ?? '';
  const read = READERS[name];
  return read && (({ request }) => String(read(request) ?? ''));
}
