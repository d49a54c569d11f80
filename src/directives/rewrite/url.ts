/** What mod_rewrite takes for a full URL, and how it makes one into a redirect. */
import { coreSettings } from '../../request/core-settings.ts';
import type { Request } from '../../request/request.ts';
import { configuredName, configuredPort, schemeOf } from '../../request/self.ts';
import { type Bytes, leadingInteger, lowerCase } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { compileWildcard } from '../../text/wildcard.ts';

const SCHEME_WITH_QUERY = /^(?:(?:https?|h2c?|wss?|ajp|balancer|[fs]cgi):\/\/|mailto:|unix:)/i;
const SCHEME_WITHOUT_QUERY = /^(?:(?:ftp|gopher|ldap|nntp):\/\/|news:)/i;

/** With any other scheme, a substitution is a relative path. */
export const isUrl = (text: Bytes): boolean => SCHEME_WITH_QUERY.test(text) || SCHEME_WITHOUT_QUERY.test(text);

export const takesNoQuery = (text: Bytes): boolean => SCHEME_WITHOUT_QUERY.test(text);

/** The scheme with any host, and the rest. */
export function splitOrigin(url: Bytes): [origin: Bytes, path: Bytes] {
  const origin = /^(?:mailto:|news:|unix:|[^:]*:\/\/[^/]*)/i.exec(url)?.[0] ?? '';
  return [origin, url.slice(origin.length)];
}

/** In an LDAP URL, up to four question marks separate fields. */
export function escapeUrl(url: Bytes): Bytes {
  const [origin, path] = splitOrigin(url);
  let marks = /^ldap:/i.test(origin) ? 4 : 0;
  return origin + escapePath(path).replace(/%3f/g, (mark) => (marks-- > 0 ? '?' : mark));
}

function isOwnHost({ server }: Request, host: Bytes, port: number): boolean {
  if (server.addresses.some((address) => address.host === host && (address.port ?? port) === port)) return true;
  const { serverAliases = [] } = server.section.settings.own(coreSettings);
  const names = [configuredName(server), ...serverAliases];
  return port === configuredPort(server) && names.some((name) => compileWildcard(lowerCase(name))(host));
}

/** The path of a URL that names this very server, by its configured name and port. */
export function localPathOf(request: Request, url: Bytes): Bytes | undefined {
  const [, scheme = '', host = '', port, path = '/'] = /^(https?):\/\/([^/:]*)(?::([^/]*))?(\/.*)?$/is.exec(url) ?? [];
  if (lowerCase(scheme) !== schemeOf(request)) return undefined;
  const defaultPort = schemeOf(request) === 'https' ? 443 : 80;
  return isOwnHost(request, lowerCase(host), port === undefined ? defaultPort : leadingInteger(port))
    ? path
    : undefined;
}
