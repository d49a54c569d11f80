/** How the server speaks of itself: its name, its URLs and its signature. */
import { hostname, type as systemName } from 'node:os';
import type { Server } from '../config/config.ts';
import { bracketed } from '../text/address.ts';
import type { Bytes } from '../text/bytes.ts';
import { escapeHtml } from '../text/escape.ts';
import { lazy } from '../text/lazy.ts';
import { isAbsoluteUrl } from '../text/path.ts';
import { VERSION } from '../text/version.ts';
import { coreSettings } from './core-settings.ts';
import { nameOfAddress } from './dns.ts';
import type { Request } from './request.ts';

const fullName = lazy(() => `htindex/${VERSION} (${systemName()})`);

export function documentRootOf(request: Request): Bytes {
  const { documentRoot } = request.server.settings.of(coreSettings);
  return request.documentRoot ?? documentRoot ?? request.site.config.environment.resolvePath('htdocs');
}

/** As in Apache, a new name for the machine takes a reload. */
const machineName = lazy(() => hostname());

/** The name from `ServerName`, whatever the client says. */
export const configuredName = (server: Server): Bytes =>
  server.settings.of(coreSettings).serverName?.host ?? machineName();

/** A virtual host without a `ServerName` of its own has the port of its address. */
export function configuredPort(server: Server): number | undefined {
  const own = server.section.settings.own(coreSettings).serverName;
  return own ? own.port : server.addresses.at(-1)?.port;
}

export function serverName(request: Request): Bytes {
  const { useCanonicalName } = request.settings.of(coreSettings);
  if (useCanonicalName === 'off') return request.authority.hostname ?? configuredName(request.server);
  const byDns =
    useCanonicalName === 'dns' ? nameOfAddress(request, request.exchange.connection.localAddress) : undefined;
  return byDns ?? configuredName(request.server);
}

export function schemeOf(request: Request): Bytes {
  const named = request.server.section.settings.own(coreSettings).serverName?.scheme;
  return request.exchange.isSecure || named === 'https' ? 'https' : 'http';
}

export const defaultPort = (request: Request): number => (schemeOf(request) === 'https' ? 443 : 80);

export function serverPort(request: Request): number {
  const { useCanonicalName, usePhysicalPort } = request.settings.of(coreSettings);
  const physical = usePhysicalPort ? request.exchange.connection.localPort : undefined;
  const configured = configuredPort(request.server);
  const port =
    useCanonicalName === 'on' ? (configured ?? physical) : (request.authority.port ?? physical ?? configured);
  return port ?? defaultPort(request);
}

/** The full URL of an escaped local path. */
export function selfUrl(request: Request, path: Bytes): Bytes {
  const port = serverPort(request);
  return `${schemeOf(request)}://${bracketed(serverName(request))}${port === defaultPort(request) ? '' : `:${port}`}${path}`;
}

/** The value of the `Server` header, as far as `ServerTokens` allows. */
export function productName(mainServer: Server): Bytes {
  const { serverTokens } = mainServer.settings.of(coreSettings);
  if (serverTokens === 'product') return 'htindex';
  if (serverTokens === 'os') return fullName();
  return `htindex/${VERSION.split('.', { major: 1, minor: 2, minimal: 3 }[serverTokens]).join('.')}`;
}

/** The line at the foot of a generated page, or nothing under `ServerSignature Off`. */
export function signature(request: Request): Bytes {
  const { serverSignature, serverAdmin } = request.settings.of(coreSettings);
  if (serverSignature === 'off') return '';
  const name = escapeHtml(serverName(request));
  const contact = escapeHtml(isAbsoluteUrl(serverAdmin) ? serverAdmin : `mailto:${serverAdmin}`);
  const host = serverSignature === 'email' ? `<a href="${contact}">${name}</a>` : name;
  return `<address>${productName(request.site.config.mainServer)} Server at ${host} Port ${serverPort(request)}</address>\n`;
}
