/** Where the imagined connection arrives, and why that and the name lead to one virtual host. */
import { isIP } from 'node:net';
import type { Config } from '../../config/config.ts';
import { processSettings } from '../../directives/core/process.ts';
import { splitWords } from '../../parser/words.ts';
import type { Request } from '../../request/request.ts';
import { configuredName } from '../../request/self.ts';
import type { Site } from '../../request/site.ts';
import { bracketed, canonicalAddress, splitHostAndPort } from '../../text/address.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { compileWildcard } from '../../text/wildcard.ts';
import { type Host, lineOfStatement } from './report.ts';

const LOOPBACK = '127.0.0.1';

/** A bare path is asked of the main server's name, on port 80 or else that of the first `Listen`. */
export function originFor({ mainServer }: Config): Bytes {
  const ports = mainServer.settings.of(processSettings).listens.map(({ port }) => port);
  const port = ports.includes(80) ? 80 : (ports[0] ?? 80);
  return `${port === 443 ? 'https' : 'http'}://${bracketed(configuredName(mainServer))}${[80, 443].includes(port) ? '' : `:${port}`}`;
}

/** The address in the URL; or else, without asking DNS, one at which a virtual host has the name. */
export function localAddressFor({ config, hosts }: Site, urlHost: Bytes, hostname: Bytes, localPort: number): Bytes {
  if (isIP(urlHost)) return canonicalAddress(urlHost);
  const addresses = config.virtualHosts.flatMap((server) => server.addresses.flatMap(({ host }) => host ?? []));
  const hasName = (localAddress: Bytes): boolean =>
    (hosts.at({ localAddress, localPort }).named(lowerCase(hostname)) ?? config.mainServer) !== config.mainServer;
  return [LOOPBACK, ...addresses.filter((address) => isIP(address))].find(hasName) ?? LOOPBACK;
}

function givesName(name: Bytes, rawArgs: Bytes, hostname: Bytes): boolean {
  const patterns = splitWords(lowerCase(rawArgs)).map(
    (word) => splitHostAndPort(word.replace(/^\w+:\/\//, ''))?.host ?? word,
  );
  return /^Server(Name|Alias)$/i.test(name) && patterns.some((pattern) => compileWildcard(pattern)(hostname));
}

export function hostOf({ site, server, exchange, authority: { hostname = '' } }: Request): Host {
  const { localAddress, localPort } = exchange.connection;
  const host = { name: configuredName(server), address: `${bracketed(localAddress)}:${localPort}` };
  const { origin, directives } = server.section;
  if (typeof origin === 'string') return { ...host, reason: 'main', lines: [] };
  if (!site.hosts.at(exchange.connection).named(hostname))
    return { ...host, reason: 'first', lines: [lineOfStatement(origin)] };
  const naming = directives.find(({ statement }) => givesName(statement.name, statement.rawArgs, hostname));
  return { ...host, reason: 'name', lines: [origin, naming?.statement ?? []].flat().map(lineOfStatement) };
}
