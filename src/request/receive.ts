/** Makes the first request of an exchange: its target, its host, and the server that answers it. */
import { splitHostAndPort } from '../text/address.ts';
import { type Bytes, lowerCase } from '../text/bytes.ts';
import { coreSettings } from './core-settings.ts';
import type { Exchange, Message } from './exchange.ts';
import { type Authority, Request } from './request.ts';
import type { Site } from './site.ts';

const NO_AUTHORITY: Authority = { hostname: undefined, port: undefined };

function isValidName(name: Bytes): boolean {
  if (!/^[\w.-]*$/.test(name) || name.includes('..')) return false;
  if (/^[\d.]+$/.test(name)) return /^(0|[1-9]\d*)(\.(0|[1-9]\d*)){3}$/.test(name);
  return !/\.[^a-z][^.]*$/.test(name);
}

function parseAuthority(text: Bytes): Authority | undefined {
  const parts = splitHostAndPort(lowerCase(text));
  if (!parts) return undefined;
  if (text.startsWith('[')) return { hostname: parts.host, port: parts.port };
  const hostname = parts.host.replace(/\.$/, '');
  return isValidName(hostname) && !hostname.endsWith('.')
    ? { hostname: hostname || undefined, port: parts.port }
    : undefined;
}

/** Nearly every request names the same host as the one before it. */
let latest = { host: '', authority: parseAuthority('') };

function authorityOf(host: Bytes): Authority | undefined {
  if (latest.host !== host) latest = { host, authority: parseAuthority(host) };
  return latest.authority;
}

interface Addressed {
  readonly target: Bytes;
  /** The host in an absolute target wins over the `Host` header. */
  readonly host: Bytes | undefined;
}

function splitTarget({ target, headers }: Message): Addressed {
  if (target.startsWith('/')) return { target, host: headers.get('Host') };
  const [, host, rest = ''] = /^https?:\/\/([^/?#]*)(.*)$/is.exec(target) ?? [];
  if (host === undefined) return { target, host: headers.get('Host') };
  return { target: rest.startsWith('/') ? rest : `/${rest}`, host };
}

function findFault({ target }: Addressed, { protocol, method, headers }: Message): Bytes | undefined {
  if (!headers.get('Host') && protocol === 'HTTP/1.1') return 'an HTTP/1.1 request has no Host header';
  if (target.includes('#')) return 'the target has a fragment';
  if (!target.startsWith('/') && !(target === '*' && method === 'OPTIONS')) return 'the target is not a path';
  return undefined;
}

/** `fault` says why the request is malformed, if it is. */
export function receive(site: Site, exchange: Exchange): { request: Request; fault: Bytes | undefined } {
  const { connection, message } = exchange;
  const addressed = splitTarget(message);
  const { target, host } = addressed;
  const parsed = host === undefined ? NO_AUTHORITY : authorityOf(host);
  const authority = parsed ?? NO_AUTHORITY;

  const group = site.hosts.at(connection);
  const named = authority.hostname === undefined ? group.byPath(target) : group.named(authority.hostname);
  const server = named ?? group.defaultServer;
  const client = { authority, address: connection.remoteAddress };
  const request = new Request({ site, exchange, server, client, headersIn: message.headers }, target);
  request.method = message.method;
  if (host !== undefined && target !== message.target) request.headersIn.set('Host', host);

  const isStranger = !named && server.settings.of(coreSettings).strictHostCheck;
  const hostFault = !parsed || isStranger ? `the host "${host ?? ''}" is not accepted` : undefined;
  return { request, fault: hostFault ?? findFault(addressed, message) };
}
