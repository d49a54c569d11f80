/** What mod_ssl refuses, and what is refused because it would need a client certificate or a second handshake. */
import { DirectiveError } from '../../config/diagnostic.ts';
import type { DirectiveContext } from '../../config/directive.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import { type Bytes, fromBuffer } from '../../text/bytes.ts';
import { compatSettings } from '../access-compat.ts';
import { authorize } from '../authz-core/authorize.ts';
import { grantIf, type Test } from '../authz-core/rules.ts';
import { type SslSettings, sslSettings } from './settings.ts';

const refusalFor = (directive: string, { uri }: Request): Bytes =>
  `${directive} is not supported, so ${uri} is refused`;

/** Apache would renegotiate. Without that, a section's own list is known to be met only if it names the cipher. */
function meetsCipherSuite({ exchange, server }: Request, settings: SslSettings): boolean {
  const inherited = server.settings.of(sslSettings);
  if (settings.ciphers === inherited.ciphers && settings.tls13Ciphers === inherited.tls13Ciphers) return true;
  const { tls } = exchange.connection;
  if (!tls) return true;
  const field = tls.protocol === 'TLSv1.3' ? 'tls13Ciphers' : 'ciphers';
  const list = settings[field];
  return list === inherited[field] || (list?.split(/[:, ]/).includes(tls.cipher) ?? true);
}

/** `FakeBasicAuth` puts certificate names in the password file, all with the password "password". */
function posesAsCertificate({ headersIn }: Request): boolean {
  const [, encoded] = /^Basic\s+(.*)/is.exec(headersIn.get('Authorization') ?? '') ?? [];
  return encoded !== undefined && /^\/[^:]*:password/.test(fromBuffer(Buffer.from(encoded, 'base64')));
}

function refusePlain(request: Request, { options }: SslSettings): 'done' | Status {
  const { satisfyAny } = request.settings.of(compatSettings);
  const isEither = satisfyAny.findLast(({ coversMethod }) => coversMethod(request.method))?.value;
  // Under "Satisfy Any" this counts like a failed Allow, which Require can make up for.
  if (isEither && !options.switches.StrictRequire) return authorize(request) ?? 'done';
  return request.fail(403, 'ssl', `access to ${request.filename} failed, reason: SSL connection required`);
}

function findRefusal(request: Request, settings: SslSettings): Bytes | undefined {
  if (settings.verifiesClient) return refusalFor('SSLVerifyClient', request);
  if (settings.hasRequirement) return refusalFor('SSLRequire', request);
  if (!meetsCipherSuite(request, settings)) return refusalFor('a second handshake for SSLCipherSuite', request);
  if (!request.main && posesAsCertificate(request)) return 'the user name and password imitate FakeBasicAuth';
  return undefined;
}

export function checkAccess(request: Request): 'done' | Status | undefined {
  const settings = request.settings.of(sslSettings);
  const refusal = findRefusal(request, settings);
  if (refusal !== undefined) return request.fail(403, 'ssl', refusal);
  return settings.requiresTls && !request.exchange.isSecure ? refusePlain(request, settings) : undefined;
}

function expectNoArguments(rawArgs: Bytes): void {
  if (rawArgs !== '') throw new DirectiveError(`this requirement takes no argument, and has "${rawArgs}"`);
}

export function requireSsl(rawArgs: Bytes): Test {
  expectNoArguments(rawArgs);
  return ({ exchange }) => grantIf(exchange.isSecure);
}

/** No client is ever asked for a certificate, so none has shown one. */
export function requireClientCertificate(rawArgs: Bytes, context: DirectiveContext): Test {
  expectNoArguments(rawArgs);
  context.warn('refused', 'Require ssl-verify-client is not supported, and admits no one');
  return (request) => {
    request.log('error', 'ssl', 'Require ssl-verify-client is not supported, and admits no one');
    return 'denied';
  };
}
