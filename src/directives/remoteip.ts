import { flag, many, parsed, word } from '../config/args.ts';
import { inertDirective, type SettingDirective } from '../config/directive.ts';
import { append } from '../config/growing.ts';
import { concat, defineSettings } from '../config/settings.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import type { Bytes } from '../text/bytes.ts';
import { followChain } from './remoteip/chain.ts';
import { type AddressTest, type Proxy, readProxy, readProxyList, readSubnet } from './remoteip/proxies.ts';

interface RemoteipSettings {
  readonly header: Bytes | undefined;
  readonly proxiesHeader: Bytes | undefined;
  /** The first that covers an address counts. */
  readonly proxies: readonly Proxy[];
}

const remoteipSettings = defineSettings<RemoteipSettings>({
  defaults: { header: undefined, proxiesHeader: undefined, proxies: [] },
  merge: (base, add) => ({ proxies: concat(add.proxies, base.proxies) }),
});

function received(request: Request): undefined {
  const { header, proxiesHeader, proxies } = request.server.settings.of(remoteipSettings);
  // After an internal redirect the header holds only what was not believed the first time.
  if (header === undefined || request.previous) return;
  const value = request.headersIn.get(header);
  if (value === undefined) return;
  const { client, outerProxies, unconfirmed } = followChain(request, value, proxies);
  if (unconfirmed === value) return;
  request.clientAddress = client;
  if (unconfirmed === undefined) request.headersIn.delete(header);
  else request.headersIn.set(header, unconfirmed);
  if (outerProxies.length === 0) return;
  request.notes.set('remoteip-proxy-ip-list', outerProxies.join(', '));
  if (proxiesHeader !== undefined) request.headersIn.set(proxiesHeader, outerProxies.join(', '));
}

function withProxies(
  current: Partial<RemoteipSettings>,
  tests: AddressTest[],
  isInternal: boolean,
): Partial<RemoteipSettings> {
  const added = tests.map((covers) => ({ covers, isInternal }));
  return { proxies: append(current.proxies, added) };
}

const proxyDirective = (isInternal: boolean, help: string): SettingDirective =>
  remoteipSettings.directive({
    args: [many(parsed('address|network|host', readProxy))],
    where: 'server',
    help,
    apply: ([tests], current) => withProxies(current, tests, isInternal),
  });

const proxyListDirective = (isInternal: boolean, help: string): SettingDirective =>
  remoteipSettings.directive({
    args: [word('file')],
    where: 'server',
    help,
    apply: ([file], current, { environment }) => withProxies(current, readProxyList(file, environment), isInternal),
  });

/** mod_remoteip: takes the client's address from a header that a proxy in front has set. */
export const remoteip = defineModule({
  name: 'remoteip',
  directives: {
    RemoteIPHeader: remoteipSettings.directive({
      args: [word('header')],
      where: 'server',
      help: "The request header that holds the client's address.",
      apply: ([header]) => ({ header }),
    }),
    RemoteIPProxiesHeader: remoteipSettings.directive({
      args: [word('header')],
      where: 'server',
      help: 'The request header in which to list the trusted proxies on the way.',
      apply: ([proxiesHeader]) => ({ proxiesHeader }),
    }),
    RemoteIPTrustedProxy: proxyDirective(false, 'Proxies that may speak for any public address.'),
    RemoteIPInternalProxy: proxyDirective(true, 'Proxies that may speak for any address, even a private one.'),
    RemoteIPTrustedProxyList: proxyListDirective(false, 'A file of entries for RemoteIPTrustedProxy.'),
    RemoteIPInternalProxyList: proxyListDirective(true, 'A file of entries for RemoteIPInternalProxy.'),
    RemoteIPProxyProtocol: remoteipSettings.directive({
      args: [flag],
      where: 'server',
      support: 'unsupported',
      help: 'Expect the PROXY protocol at the start of each connection.',
      apply: () => ({}),
    }),
    RemoteIPProxyProtocolExceptions: inertDirective({
      args: [many(parsed('address|network', readSubnet))],
      where: 'server',
      help: 'The clients that need not use the PROXY protocol.',
    }),
  },
  hooks: { received },
});
