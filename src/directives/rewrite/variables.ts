/** `%{NAME}` and `%{PREFIX:name}`. These are not the variables of expressions: several differ, and none is an error. */
import { groupName, userName } from '../../disk/accounts.ts';
import { coreSettings } from '../../request/core-settings.ts';
import { clientHostName } from '../../request/dns.ts';
import type { Request } from '../../request/request.ts';
import { documentRootOf, productName, schemeOf, serverName, serverPort } from '../../request/self.ts';
import { lookUpFile, lookUpUri } from '../../request/subrequest.ts';
import { type Bytes, equalsIgnoringCase, splitOnce, upperCase } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { compileStrftime } from '../../text/strftime.ts';
import { expressionVariables } from '../expression/types.ts';
import type { Pass } from './pass.ts';

/** `request` is that of the pass, or its look-ahead. */
type Variable = (request: Request, pass: Pass) => Bytes | undefined;

const header =
  (name: Bytes): Variable =>
  ({ headersIn }, pass) => {
    const value = headersIn.get(name);
    // The host is part of every cache's key already.
    if (value !== undefined && !equalsIgnoringCase(name, 'Host')) pass.headersRead.push(name);
    return value;
  };

function clock(format: Bytes): Variable {
  const render = compileStrftime(format);
  return ({ exchange }) => render(exchange.time);
}

const VARIABLES: Readonly<Record<string, Variable>> = {
  API_VERSION: () => '20120211:145',
  AUTH_TYPE: ({ authType }) => authType,
  CONN_REMOTE_ADDR: ({ exchange }) => exchange.connection.remoteAddress,
  CONTEXT_DOCUMENT_ROOT: (request) => request.context?.root ?? documentRootOf(request),
  CONTEXT_PREFIX: ({ context }) => context?.prefix,
  DOCUMENT_ROOT: documentRootOf,
  HTTP_ACCEPT: header('Accept'),
  HTTP_COOKIE: header('Cookie'),
  HTTP_FORWARDED: header('Forwarded'),
  HTTP_HOST: header('Host'),
  HTTP_PROXY_CONNECTION: header('Proxy-Connection'),
  HTTP_REFERER: header('Referer'),
  HTTP_USER_AGENT: header('User-Agent'),
  HTTPS: ({ exchange }) => (exchange.isSecure ? 'on' : 'off'),
  IPV6: ({ clientAddress }) => (clientAddress.includes(':') ? 'on' : 'off'),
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
  SCRIPT_GROUP: ({ site, file }) => (file && groupName(site.disk, file.gid)) ?? '<unknown>',
  SCRIPT_USER: ({ site, file }) => (file && userName(site.disk, file.uid)) ?? '<unknown>',
  SERVER_ADDR: ({ exchange }) => exchange.connection.localAddress,
  SERVER_ADMIN: ({ server }) => server.settings.of(coreSettings).serverAdmin,
  SERVER_NAME: serverName,
  SERVER_PORT: (request) => String(serverPort(request)),
  SERVER_PROTOCOL: ({ main, exchange }) => (main ? 'INCLUDED' : exchange.message.protocol),
  SERVER_SOFTWARE: ({ site }) => productName(site.config.mainServer),
  THE_REQUEST: ({ exchange: { message } }) => `${message.method} ${message.target} ${message.protocol}`,
  TIME: clock('%Y%m%d%H%M%S'),
  TIME_YEAR: clock('%Y'),
  TIME_MON: clock('%m'),
  TIME_DAY: clock('%d'),
  TIME_HOUR: clock('%H'),
  TIME_MIN: clock('%M'),
  TIME_SEC: clock('%S'),
  TIME_WDAY: clock('%w'),
};

function tlsVariable(request: Request, name: Bytes): Bytes | undefined {
  const provided = request.site.config.environment.modules.entries(expressionVariables);
  return name.startsWith('SSL_') ? (provided.get(name) ?? provided.get('SSL_*'))?.(request, name) : undefined;
}

/** Both kinds start from the path so far, be that a URL or a file. Look-aheads do not nest. */
function lookingAhead(name: Bytes, byFile: boolean): Variable {
  const variable = /^LA-/i.test(name) ? undefined : findVariable(name);
  return ({ filename, pathInfo }, pass) => {
    const path = filename + pathInfo;
    const sub = byFile ? pass.lookAhead(lookUpFile, path) : pass.lookAhead(lookUpUri, escapePath(path));
    return sub && variable?.(sub, pass);
  };
}

const PREFIXES: Readonly<Record<string, (name: Bytes) => Variable>> = {
  ENV: (name) => (request) =>
    request.notes.get(name) ?? request.env.get(name) ?? request.site.config.environment.variables.get(name),
  HTTP: header,
  'LA-F': (name) => lookingAhead(name, true),
  'LA-U': (name) => lookingAhead(name, false),
  SSL: (name) => (request) => tlsVariable(request, upperCase(name)),
};

function findVariable(text: Bytes): Variable | undefined {
  const [head, name] = splitOnce(text, ':');
  return name ? PREFIXES[upperCase(head)]?.(name) : VARIABLES[upperCase(text)];
}

/** An unknown name is empty. */
export function compileVariable(text: Bytes): (pass: Pass) => Bytes {
  const variable = findVariable(text);
  return (pass) => variable?.(pass.request, pass) ?? '';
}
