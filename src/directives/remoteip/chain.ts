import { isIPv6 } from 'node:net';
import ipaddr from 'ipaddr.js';
import type { Request } from '../../request/request.ts';
import { canonicalAddress } from '../../text/address.ts';
import type { Bytes } from '../../text/bytes.ts';
import { lazy } from '../../text/lazy.ts';
import { type Proxy, readSubnet } from './proxies.ts';

const privateIPv4 = lazy(() => ['10', '127', '169.254', '172.16.0.0/12', '192.168'].map(readSubnet));
const publicIPv6 = lazy(() => readSubnet('2000::/3'));

const isPrivate = (address: Bytes): boolean =>
  address.includes(':') ? !publicIPv6()(address) : privateIPv4().some((covers) => covers(address));

/** IPv4 may have any form that the C library reads, such as `0x7f.1`. A name is never looked up. */
function readAddress(text: Bytes): Bytes | undefined {
  if (isIPv6(text)) return canonicalAddress(text);
  return ipaddr.IPv4.isValid(text) ? ipaddr.IPv4.parse(text).toString() : undefined;
}

/** Apache strips spaces alone, so an entry with a tab is no address. */
function trimSpacesAtEnd(text: Bytes): Bytes {
  let end = text.length;
  while (text[end - 1] === ' ') end--;
  return text.slice(0, end);
}

export interface Chain {
  readonly client: Bytes;
  /** The proxies on the way that are not internal, the nearest first. */
  readonly outerProxies: readonly Bytes[];
  /** The start of the header, for which no trusted proxy vouches. */
  readonly unconfirmed: Bytes | undefined;
}

/** Reads the header from right to left, while each address is a proxy that may speak for the one before it. */
export function followChain(request: Request, header: Bytes, proxies: readonly Proxy[]): Chain {
  const outerProxies: Bytes[] = [];
  let client = request.clientAddress;
  let unconfirmed: Bytes | undefined = header;
  // With no proxy listed, every host is trusted, and none is internal.
  let isInternal = proxies.length > 0;
  while (unconfirmed !== undefined) {
    const proxy = proxies.find(({ covers }) => covers(client, request));
    if (!proxy && proxies.length > 0) break;
    isInternal &&= proxy?.isInternal === true;
    unconfirmed = trimSpacesAtEnd(unconfirmed);
    const comma: number = unconfirmed.lastIndexOf(',');
    const address = readAddress(unconfirmed.slice(comma + 1).replace(/^ +/, ''));
    if (address === undefined || (!isInternal && isPrivate(address))) break;
    if (!isInternal) outerProxies.push(client);
    client = address;
    unconfirmed = comma === -1 ? undefined : unconfirmed.slice(0, comma);
  }
  return { client, outerProxies, unconfirmed };
}
