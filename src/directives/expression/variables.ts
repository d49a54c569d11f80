/** The built-in values of `%{NAME}`. */
import { groupName, userName } from '../../disk/accounts.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { strftime } from '../../text/strftime.ts';
import { logIdOf } from '../log-config/ids.ts';
import { HEADER_VARIABLES, onOff, REQUEST_VARIABLES, TIMESTAMP } from '../request-variables.ts';
import { readHeader, type Value } from './run.ts';

/** The module interface of the Apache release that htindex follows. */
const API_VERSION = '20120211';

type Reader = (request: Request) => Bytes | number | undefined;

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
  ...REQUEST_VARIABLES,
  DOCUMENT_URI: (request) => request.uri,
  LAST_MODIFIED: lastModified,
  SCRIPT_USER: ({ site, file }) => file && userName(site.disk, file.uid),
  SCRIPT_GROUP: ({ site, file }) => file && groupName(site.disk, file.gid),
  SERVER_PROTOCOL_VERSION: (request) => versionOf(request).major * 1000 + versionOf(request).minor,
  SERVER_PROTOCOL_VERSION_MAJOR: (request) => versionOf(request).major,
  SERVER_PROTOCOL_VERSION_MINOR: (request) => versionOf(request).minor,
  CONTENT_TYPE: (request) => request.contentType,
  HANDLER: (request) => request.handler,
  HTTP2: (request) => onOff(versionOf(request.first).major === 2),
  IPV6: ({ exchange }) => onOff(exchange.connection.remoteAddress.includes(':')),
  REQUEST_STATUS: (request) => request.status,
  // Empty in Apache too, without mod_ident, and until the request has written to the error log.
  REMOTE_IDENT: () => undefined,
  REQUEST_LOG_ID: ({ exchange }) => logIdOf(exchange),
  CONN_LOG_ID: ({ exchange }) => logIdOf(exchange.connection),
  API_VERSION: () => API_VERSION,
};

/** `name` is in capitals. */
export function builtInVariable(name: Bytes): Value | undefined {
  const header = HEADER_VARIABLES[name];
  if (header !== undefined) return (run) => readHeader(run, header) ?? '';
  const read = READERS[name];
  return read && (({ request }) => String(read(request) ?? ''));
}
