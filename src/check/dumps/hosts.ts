import type { Config, Server } from '../../config/config.ts';
import { formatPlace } from '../../config/diagnostic.ts';
import type { VirtualAddress } from '../../config/structure.ts';
import { coreSettings } from '../../request/core-settings.ts';
import { configuredName } from '../../request/self.ts';
import type { Bytes } from '../../text/bytes.ts';
import { hasWildcard } from '../../text/wildcard.ts';

interface Group {
  readonly address: VirtualAddress;
  readonly servers: Server[];
}

const ADDRESS_WIDTH = 22;

const labelOf = ({ host = '*', port }: VirtualAddress): Bytes =>
  `${host.includes(':') ? `[${host}]` : host}:${port ?? '*'}`;

function describe(server: Server): Bytes {
  const { origin } = server.section;
  return `${configuredName(server)} (${typeof origin === 'string' ? origin : formatPlace(origin.place)})`;
}

function aliasLines({ section }: Server): Bytes[] {
  const aliases = section.settings.of(coreSettings).serverAliases;
  return [
    ...aliases.filter((name) => !hasWildcard(name)).map((name) => `                 alias ${name}`),
    ...aliases.filter(hasWildcard).map((name) => `                 wild alias ${name}`),
  ];
}

function groupLines({ address, servers }: Group): Bytes[] {
  const label = labelOf(address).padEnd(ADDRESS_WIDTH);
  const [first = ''] = servers.slice(0, 1).map(describe);
  if (servers.length === 1) return [`${label} ${first}`];
  return [
    `${label} is a NameVirtualHost`,
    `         default server ${first}`,
    ...servers.flatMap((server) => [
      `         port ${address.port ?? '*'} namevhost ${describe(server)}`,
      ...aliasLines(server),
    ]),
  ];
}

/** As in Apache, an address stands where it was last used, and the wildcards come after all others. */
function groupsOf({ virtualHosts }: Config): Group[] {
  const groups = new Map<Bytes, Group>();
  for (const server of virtualHosts) {
    for (const address of server.addresses.toReversed()) {
      const label = labelOf(address);
      const group = groups.get(label) ?? { address, servers: [] };
      group.servers.push(server);
      groups.delete(label);
      groups.set(label, group);
    }
  }
  const isWildcard = ({ address }: Group): number => Number(address.host === undefined);
  return [...groups.values()].sort((a, b) => isWildcard(a) - isWildcard(b));
}

export const dumpHosts = (config: Config): Bytes[] => [
  'VirtualHost configuration:',
  ...groupsOf(config).flatMap(groupLines),
];
