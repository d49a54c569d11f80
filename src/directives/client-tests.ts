/** Tests of where a client is, shared by `Require` and `Allow`/`Deny`. */
import { badWord } from '../config/diagnostic.ts';
import { verifiedClientName } from '../request/dns.ts';
import type { Request } from '../request/request.ts';
import { parseSubnet, type Subnet } from '../text/address.ts';
import { type Bytes, lowerCase } from '../text/bytes.ts';

export function toSubnet(text: Bytes): Subnet {
  const subnet = parseSubnet(text);
  if (!subnet) throw badWord(text, 'an IP address, the start of one, or a network such as 192.0.2.0/24');
  return subnet;
}

/** Only whole labels match: `example.org` does not cover `badexample.org`. */
export function isClientInDomain(request: Request, domain: Bytes): boolean {
  const name = verifiedClientName(request);
  const suffix = lowerCase(domain);
  return name !== undefined && (name === suffix || name.endsWith(suffix.startsWith('.') ? suffix : `.${suffix}`));
}
