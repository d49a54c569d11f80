import { lookup, lookupService } from 'node:dns/promises';
import { canonicalAddress } from '../text/address.ts';
import { type Bytes, lowerCase } from '../text/bytes.ts';
import type { Request } from './request.ts';

/** The name that `address` claims. Whoever holds the address decides it, so it proves nothing. */
export function nameOfAddress({ exchange }: Request, address: Bytes): Bytes | undefined {
  return exchange.waitFor(`name of ${address}`, async () => {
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
export function verifiedClientName(request: Request): Bytes | undefined {
  const name = nameOfAddress(request, request.clientAddress);
  return name !== undefined && addressesOfName(request, name).includes(request.clientAddress) ? name : undefined;
}
