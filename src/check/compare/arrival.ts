/** Where in the configuration a connection to Apache arrives, which decides the virtual host. */
import type { Config } from '../../config/config.ts';
import { type Listen, processSettings } from '../../directives/core/process.ts';
import type { Connection } from '../../request/exchange.ts';
import { canonicalAddress, type HostAndPort } from '../../text/address.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Route } from './remote.ts';

export type Arrival = Pick<Connection, 'remoteAddress' | 'localAddress' | 'localPort'> & { readonly isTls: boolean };

/** What the user knows better. */
export interface Corrections {
  readonly client?: string;
  readonly server?: HostAndPort;
}

const addressOf = ({ host }: Listen): Bytes | undefined =>
  host === undefined || host === '0.0.0.0' || host === '::' ? undefined : canonicalAddress(host);

/** A port that the configuration does not have was mapped by a container or a proxy, most likely to the usual one. */
function choosePort(listens: readonly Listen[], asked: number, usual: number): number {
  const ports = listens.map(({ port }) => port);
  return [asked, usual, 80].find((port) => ports.includes(port)) ?? ports[0] ?? usual;
}

/** Likewise for an address on which Apache does not listen. */
function chooseAddress(listens: readonly Listen[], reached: Bytes): Bytes {
  const addresses = listens.map((listen) => addressOf(listen) ?? reached);
  return addresses.includes(reached) ? reached : (addresses[0] ?? reached);
}

export function arrivalOf(config: Config, url: URL, route: Route, { client, server }: Corrections): Arrival {
  const { listens } = config.mainServer.settings.of(processSettings);
  const isHttps = url.protocol === 'https:';
  const usualPort = isHttps ? 443 : 80;
  const localPort = server?.port ?? choosePort(listens, Number(url.port) || usualPort, usualPort);
  const onPort = listens.filter(({ port }) => port === localPort);
  return {
    remoteAddress: canonicalAddress(client ?? route.clientAddress),
    localAddress: server?.host ? canonicalAddress(server.host) : chooseAddress(onPort, route.serverAddress),
    localPort,
    // On the way to port 80, a proxy has ended TLS.
    isTls: isHttps && localPort !== 80,
  };
}
