/** Which virtual host shakes hands, and whether the one that a request names may use that handshake. */
import { isDeepStrictEqual } from 'node:util';
import type { Config, Server } from '../../config/config.ts';
import type { Connection } from '../../request/exchange.ts';
import type { Request } from '../../request/request.ts';
import { configuredName } from '../../request/self.ts';
import type { Site } from '../../request/site.ts';
import type { Status } from '../../request/status.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { processSettings } from '../core/process.ts';
import { type SslSettings, sslSettings } from './settings.ts';

/** Without any `SSLEngine`, a certificate is enough on a port that `Listen` calls https, as 443 is by default. */
export function usesTls(server: Server, { mainServer }: Config): boolean {
  const { engine, certificateFiles } = server.settings.of(sslSettings);
  if (engine !== undefined || certificateFiles.length === 0) return engine ?? false;
  return mainServer.settings
    .of(processSettings)
    .listens.filter(({ port, protocol }) => (protocol === undefined ? port === 443 : protocol === 'https'))
    .some(({ port }) => server.addresses.some((address) => address.port === port));
}

/** `serverName` is what the client asked for by SNI. */
export function handshakeServer(site: Site, connection: Connection, serverName: Bytes | undefined): Server {
  const group = site.hosts.at(connection);
  const named = serverName === undefined ? undefined : group.named(lowerCase(serverName));
  return named && usesTls(named, site.config) ? named : group.defaultServer;
}

const AUTHENTICATION = ['verifiesClient', 'authorityFile'] as const;

/** For each `SSLVHostSNIPolicy` that compares, the settings in which two hosts must agree. */
const COMPARED: Readonly<Record<string, readonly (keyof SslSettings)[]>> = {
  secure: [...AUTHENTICATION, 'certificateFiles', 'keyFiles', 'versions', 'ciphers', 'tls13Ciphers'],
  authonly: AUTHENTICATION,
  insecure: [],
};

function areCompatible(first: Server, second: Server): boolean {
  const [a, b] = [first.settings.of(sslSettings), second.settings.of(sslSettings)];
  return first === second || (COMPARED[a.hostPolicy]?.every((field) => isDeepStrictEqual(a[field], b[field])) ?? false);
}

export function checkHandshake(request: Request): Status | undefined {
  const { site, server, authority, exchange } = request;
  const { connection } = exchange;
  if (!connection.tls || request.previous) return undefined;
  const { serverName } = connection.tls;
  const shaken = handshakeServer(site, connection, serverName);
  if (serverName === undefined) {
    const isStrict = [server, shaken].some(({ settings }) => settings.of(sslSettings).needsServerName);
    if (isStrict && site.hosts.at(connection).servers.length > 1)
      return request.fail(403, 'ssl', 'the handshake named no host, and SSLStrictSNIVHostCheck is on');
  } else if (authority.hostname === undefined) {
    return request.fail(400, 'ssl', `the handshake named the host ${serverName}, and the request names none`);
  }
  if (areCompatible(shaken, server)) return undefined;
  const hosts = `the handshake was with ${configuredName(shaken)}, and the request is for ${configuredName(server)}`;
  return request.fail(421, 'ssl', `${hosts}, which SSLVHostSNIPolicy does not allow`);
}
