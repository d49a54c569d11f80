/** `%{NAME}` and `%{PREFIX:name}`. These are not the variables of expressions: several differ, and none is an error. */
import { groupName, userName } from '../../disk/accounts.ts';
import type { Request } from '../../request/request.ts';
import { lookUpFile, lookUpUri } from '../../request/subrequest.ts';
import { type Bytes, equalsIgnoringCase, splitOnce, upperCase } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { expressionVariables } from '../expression/types.ts';
import { HEADER_VARIABLES, onOff, REQUEST_VARIABLES } from '../request-variables.ts';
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

const VARIABLES: Readonly<Record<string, Variable>> = {
  ...REQUEST_VARIABLES,
  ...Object.fromEntries(Object.entries(HEADER_VARIABLES).map(([variable, name]) => [variable, header(name)])),
  API_VERSION: () => '20120211:145',
  IPV6: ({ clientAddress }) => onOff(clientAddress.includes(':')),
  SCRIPT_GROUP: ({ site, file }) => (file && groupName(site.disk, file.gid)) ?? '<unknown>',
  SCRIPT_USER: ({ site, file }) => (file && userName(site.disk, file.uid)) ?? '<unknown>',
  SERVER_ADDR: ({ exchange }) => exchange.connection.localAddress,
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
