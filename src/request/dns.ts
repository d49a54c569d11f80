import { lookup, lookupService } from 'node:dns/promises';
import { defineSettings } from '../config/settings.ts';
import { canonicalAddress } from '../text/address.ts';
import { type Bytes, lowerCase } from '../text/bytes.ts';
import type { Request } from './request.ts';

interface DnsSettings {
  readonly hostnameLookups: 'off' | 'on' | 'double';
}

export const dnsSettings = defineSettings<DnsSettings>({ defaults: { hostnameLookups: 'off' } });

export const nameKey = (address: Bytes): string => `name of ${address}`;

/** The name that `address` claims. Whoever holds the address decides it, so it proves nothing. */
export function nameOfAddress({ exchange }: Request, address: Bytes): Bytes | undefined {
  return exchange.waitFor(nameKey(address), async () => {
    const found = await lookupService(address, 0).catch(() => undefined);
    return found && lowerCase(found.hostname);
  });
}

export function addressesOfName({ exchange }: Request, name: Bytes): readonly Bytes[] {
  return exchange.waitFor(`addresses of ${name}`, async () => {
    const found = await lookup(name, { all: true }).catch(() => []);
    return found.map(({ address }) => canonicalAddress(address));
  });
}

/** The client's name, if that name also leads back to the client's address. */
export function verifiedClientName(request: Request, address = request.clientAddress): Bytes | undefined {
  const name = nameOfAddress(request, address);
  return name !== undefined && addressesOfName(request, name).includes(address) ? name : undefined;
}

/** The client's name as far as `HostnameLookups` asks for it. Even when off, a name that an access rule found is used. */
export function clientHostName(request: Request, address = request.clientAddress): Bytes | undefined {
  const { hostnameLookups } = request.settings.of(dnsSettings);
  if (hostnameLookups === 'on') return nameOfAddress(request, address);
  const isWanted = hostnameLookups === 'double' || request.exchange.knows(nameKey(address));
  return isWanted ? verifiedClientName(request, address) : undefined;
}
