/** Which server answers: first by the connection's address and port, then by the name that the client gave. */
import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import type { Config, Server } from '../config/config.ts';
import { canonicalAddress } from '../text/address.ts';
import { type Bytes, lowerCase } from '../text/bytes.ts';
import { hasPathPrefix } from '../text/path.ts';
import { compileWildcard, hasWildcard, type Matcher } from '../text/wildcard.ts';
import { coreSettings } from './core-settings.ts';
import type { Connection } from './exchange.ts';
import type { ErrorLog } from './log.ts';

/** The addresses of the host names that stand in `<VirtualHost>` tags. */
export async function lookUpHostNames(config: Config, errorLog: ErrorLog): Promise<Map<Bytes, Bytes[]>> {
  const hosts = config.virtualHosts.flatMap((server) => server.addresses.flatMap(({ host }) => host ?? []));
  const lookups = [...new Set(hosts)]
    .filter((host) => !isIP(host))
    .map(async (host): Promise<[Bytes, Bytes[]]> => {
      const found = await lookup(host, { all: true }).catch(() => []);
      const message = `<VirtualHost ${host}> is ignored: the name does not resolve`;
      if (found.length === 0) errorLog({ level: 'error', module: 'core', message, server: config.mainServer });
      return [host, found.map(({ address }) => canonicalAddress(address))];
    });
  return new Map(await Promise.all(lookups));
}

/** The servers that share an address and a port. The first is the default, and the first to claim a name has it. */
export class HostGroup {
  readonly servers: Server[] = [];
  private readonly exact = new Map<Bytes, number>();
  private readonly wildcards: { readonly matches: Matcher; readonly index: number }[] = [];
  /** By the names in their `<VirtualHost>` tags, which count only if no other name fits. */
  private readonly byAddress = new Map<Bytes | undefined, Server>();
  private readonly withPaths: { readonly path: Bytes; readonly server: Server }[] = [];

  constructor(readonly defaultServer: Server) {}

  add(server: Server): void {
    const index = this.servers.push(server) - 1;
    const name = server.settings.of(coreSettings).serverName?.host ?? [];
    const { serverAliases: aliases, serverPath: path } = server.section.settings.of(coreSettings);
    if (path !== undefined) this.withPaths.push({ path, server });
    for (const { host } of server.addresses) if (!this.byAddress.has(host)) this.byAddress.set(host, server);
    for (const pattern of [name, aliases].flat().map(lowerCase)) {
      if (hasWildcard(pattern)) this.wildcards.push({ matches: compileWildcard(pattern), index });
      else if (!this.exact.has(pattern)) this.exact.set(pattern, index);
    }
  }

  /** `hostname` is in lower case. */
  named(hostname: Bytes): Server | undefined {
    const exact = this.exact.get(hostname) ?? Infinity;
    const wildcard = this.wildcards.find(({ matches, index }) => index < exact && matches(hostname));
    const index = wildcard?.index ?? exact;
    return index === Infinity ? this.byAddress.get(hostname) : this.servers[index];
  }

  /** For a client that names no host, by `ServerPath`. */
  byPath(path: Bytes): Server | undefined {
    return this.withPaths.find((one) => hasPathPrefix(path, one.path))?.server;
  }
}

const keyOf = (address: Bytes | undefined, port: number | undefined): string => `${address ?? '*'} ${port ?? '*'}`;

export class HostTable {
  private readonly groups = new Map<string, HostGroup>();
  private readonly main: HostGroup;

  constructor(config: Config, resolved: ReadonlyMap<Bytes, readonly Bytes[]>) {
    this.main = new HostGroup(config.mainServer);
    this.main.add(config.mainServer);
    for (const server of config.virtualHosts) {
      for (const { host, port } of server.addresses) {
        for (const address of resolved.get(host ?? '') ?? [host]) this.add(keyOf(address, port), server);
      }
    }
  }

  at({ localAddress, localPort }: Pick<Connection, 'localAddress' | 'localPort'>): HostGroup {
    if (this.groups.size === 0) return this.main;
    const find = (address?: Bytes, port?: number): HostGroup | undefined => this.groups.get(keyOf(address, port));
    return find(localAddress, localPort) ?? find(localAddress) ?? find(undefined, localPort) ?? find() ?? this.main;
  }

  private add(key: string, server: Server): void {
    const group = this.groups.get(key) ?? new HostGroup(server);
    this.groups.set(key, group);
    group.add(server);
  }
}
