/** Settings of the server process: its sockets, its identity and its pid file. `server/` acts on them. */
import { findChoice, flag, integer, many, oneOf, optional, parsed, word } from '../../config/args.ts';
import { badWord, DirectiveError, type Place } from '../../config/diagnostic.ts';
import { append } from '../../config/growing.ts';
import { defineSettings } from '../../config/settings.ts';
import { coreSettings } from '../../request/core-settings.ts';
import { splitHostAndPort } from '../../text/address.ts';
import { type Bytes, leadingInteger, lowerCase } from '../../text/bytes.ts';

export interface ListenAddress {
  /** Undefined for every address. */
  readonly host: Bytes | undefined;
  readonly port: number;
}

export interface Listen extends ListenAddress {
  readonly protocol: Bytes | undefined;
  readonly place: Place;
}

interface ProcessSettings {
  readonly listens: readonly Listen[];
  readonly pidFile: Bytes | undefined;
  readonly user: Bytes | undefined;
  readonly group: Bytes | undefined;
  readonly keepAlive: boolean;
  readonly keepAliveMilliseconds: number;
  readonly maxKeepAliveRequests: number;
  /** By their names in ALPN, such as `h2`. */
  readonly protocols: readonly Bytes[];
  readonly prefersOwnProtocols: boolean;
}

export const processSettings = defineSettings<ProcessSettings>({
  defaults: {
    listens: [],
    pidFile: undefined,
    user: undefined,
    group: undefined,
    keepAlive: true,
    keepAliveMilliseconds: 5000,
    maxKeepAliveRequests: 100,
    protocols: [],
    prefersOwnProtocols: true,
  },
});

function readListenAddress(text: Bytes): ListenAddress {
  const parts = splitHostAndPort(/^\d+$/.test(text) ? `:${text}` : text);
  if (parts?.port === undefined) throw badWord(text, 'a port from 1 to 65535, or an address with one');
  return { host: parts.host === '' || parts.host === '*' ? undefined : parts.host, port: parts.port };
}

function readDuration(text: Bytes): number {
  const unit = /^\d+(ms|mi|s|h|$)/i.exec(text)?.[1];
  if (unit === undefined) throw badWord(text, 'a number of seconds, or one with the unit ms');
  return leadingInteger(text) * (findChoice({ ms: 1, mi: 60_000, h: 3_600_000 }, unit) ?? 1000);
}

export const processDirectives = {
  Listen: processSettings.directive({
    args: [parsed('[address:]port', readListenAddress), optional(parsed('protocol', lowerCase))],
    where: 'global',
    help: 'Accept connections on a port.',
    apply: ([{ host, port }, protocol], { listens }, { statement }) => {
      if (listens?.some((other) => other.host === host && other.port === port))
        throw new DirectiveError('this address and port are already in use by another Listen');
      return { listens: append(listens, [{ host, port, protocol, place: statement.place }]) };
    },
  }),
  PidFile: processSettings.directive({
    args: [word('path')],
    where: 'global',
    help: 'Where the server writes its process id.',
    apply: ([path], _, { environment }) => ({ pidFile: environment.resolvePath(path) }),
  }),
  Protocols: processSettings.directive({
    args: [many(word('h2|h2c|http/1.1'))],
    where: 'server',
    help: 'The protocols that clients may choose, the preferred one first.',
    apply: ([names], { protocols }) => ({ protocols: append(protocols, names) }),
  }),
  ProtocolsHonorOrder: processSettings.directive({
    args: [oneOf({ On: true, Off: false })],
    where: 'server',
    help: "Choose by the order of Protocols, not by the client's.",
    apply: ([prefersOwnProtocols]) => ({ prefersOwnProtocols }),
  }),
  Timeout: coreSettings.directive({
    args: [integer('seconds')],
    where: 'server',
    help: 'How long a connection may stall.',
    apply: ([timeoutSeconds]) => ({ timeoutSeconds }),
  }),
};

export const keepAliveDirectives = {
  KeepAlive: processSettings.directive({
    args: [flag],
    where: 'server',
    help: 'Let a connection carry several requests.',
    apply: ([keepAlive]) => ({ keepAlive }),
  }),
  KeepAliveTimeout: processSettings.directive({
    args: [parsed('seconds', readDuration)],
    where: 'server',
    help: 'How long an idle connection is kept.',
    apply: ([keepAliveMilliseconds]) => ({ keepAliveMilliseconds }),
  }),
  MaxKeepAliveRequests: processSettings.directive({
    args: [integer('number')],
    where: 'server',
    help: 'How many requests a connection may carry; 0 for any number.',
    apply: ([maxKeepAliveRequests]) => ({ maxKeepAliveRequests }),
  }),
};
