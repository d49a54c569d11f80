import { badWord, DirectiveError } from '../../config/diagnostic.ts';
import type { Environment } from '../../config/environment.ts';
import { DiskError } from '../../disk/disk.ts';
import { readTextFile } from '../../disk/text-file.ts';
import { splitWords } from '../../parser/words.ts';
import { addressesOfName } from '../../request/dns.ts';
import type { Request } from '../../request/request.ts';
import { looksLikeAddress, parseSubnet, type Subnet } from '../../text/address.ts';
import type { Bytes } from '../../text/bytes.ts';

export type AddressTest = (address: Bytes, request: Request) => boolean;

export interface Proxy {
  readonly covers: AddressTest;
  /** An internal proxy may speak for private addresses too, and is left out of the list of proxies. */
  readonly isInternal: boolean;
}

export function readSubnet(text: Bytes): Subnet {
  const subnet = parseSubnet(text);
  if (!subnet) throw badWord(text, 'an IP address or a network');
  return subnet;
}

/** Loading a configuration looks nothing up, so the first request that needs the name does. Its answer is kept. */
function byName(name: Bytes): AddressTest {
  let known: readonly Bytes[] = [];
  return (address, request) => {
    if (known.length === 0) known = addressesOfName(request, name);
    if (known.length === 0) request.log('error', 'remoteip', `the proxy ${name} has no address, and is not trusted`);
    return known.includes(address);
  };
}

export const readProxy = (text: Bytes): AddressTest =>
  looksLikeAddress(text) || text.includes('/') ? readSubnet(text) : byName(text);

function wordsBeforeComment(line: Bytes): Bytes[] {
  const words = splitWords(line);
  const end = words.findIndex((word) => word === '' || word.startsWith('#'));
  return end === -1 ? words : words.slice(0, end);
}

export function readProxyList(name: Bytes, environment: Environment): AddressTest[] {
  const path = environment.resolvePath(name);
  const text = readTextFile(environment.disk, path);
  if (text instanceof DiskError) {
    throw new DirectiveError(`cannot read ${path}: ${text.reason}`, { code: 'unreadable-file', word: name });
  }
  return text.split('\n').flatMap(wordsBeforeComment).map(readProxy);
}
