import { DirectiveError } from '../config/diagnostic.ts';
import type { DirectiveContext } from '../config/directive.ts';
import { splitWords } from '../parser/words.ts';
import { addressesOfName } from '../request/dns.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import { isLoopback } from '../text/address.ts';
import { type Bytes, splitOnce } from '../text/bytes.ts';
import { grantIf, requirements, type Test } from './authz-core/rules.ts';
import { isClientInDomain, toSubnet } from './client-tests.ts';
import { stringExpression } from './expression/index.ts';

function requireIp(rawArgs: Bytes): Test {
  const subnets = splitWords(rawArgs).map(toSubnet);
  if (subnets.length === 0) throw new DirectiveError('"ip" needs an address', { code: 'argument-count' });
  return ({ clientAddress }) => grantIf(subnets.some((contains) => contains(clientAddress)));
}

/** The words of a comment after the names must not be taken for more names. */
const requireName =
  (matches: (request: Request, name: Bytes) => boolean) =>
  (rawArgs: Bytes, context: DirectiveContext): Test => {
    const names = stringExpression(rawArgs, context);
    return (request) => grantIf(splitWords(splitOnce(names(request), '#')[0]).some((name) => matches(request, name)));
  };

const isLocal: Test = ({ clientAddress, exchange }) =>
  grantIf(isLoopback(clientAddress) || exchange.connection.localAddress === clientAddress);

/** mod_authz_host: `Require` by the client's address or name. */
export const authzHost = defineModule({
  name: 'authz_host',
  directives: {},
  provides: [
    requirements.provide('ip', requireIp),
    requirements.provide('local', () => isLocal),
    requirements.provide('host', requireName(isClientInDomain)),
    requirements.provide(
      'forward-dns',
      requireName((request, name) => addressesOfName(request, name).includes(request.clientAddress)),
    ),
  ],
});
