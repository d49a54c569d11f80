/** The `SSL_*` variables, for scripts, expressions and logs. */
import type { X509Certificate } from 'node:crypto';
import type { TlsDetails } from '../../request/exchange.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, fromUnicode, splitOnce, upperCase } from '../../text/bytes.ts';
import { Table } from '../../text/table.ts';
import { VERSION } from '../../text/version.ts';
import { sslSettings } from './settings.ts';

type Variable = readonly [name: Bytes, value: Bytes];

const KEY_ALGORITHMS: Readonly<Record<string, string>> = { rsa: 'rsaEncryption', ec: 'id-ecPublicKey' };

/** The parts of a distinguished name that have a variable, and what that is called. */
const NAME_PARTS = new Map([
  ...['C', 'ST', 'L', 'O', 'OU', 'CN', 'UID'].map((part) => [part, part] as const),
  ...Object.entries({ title: 'T', initials: 'I', GN: 'G', SN: 'S', description: 'D', emailAddress: 'Email' }),
]);

/** Node gives a line a part, escaped as in RFC 2253, which writes them in reverse. */
function nameVariables(prefix: Bytes, name: string): Variable[] {
  const lines = fromUnicode(name).split('\n');
  const parts = lines.flatMap((line): Variable[] => {
    const [kind, value = ''] = splitOnce(line, '=');
    const suffix = NAME_PARTS.get(kind);
    return suffix === undefined ? [] : [[`${prefix}_${suffix}`, value.replace(/\\(.)/g, '$1')]];
  });
  const firsts = parts.filter(([part], index) => parts.findIndex(([other]) => other === part) === index);
  return [[prefix, lines.reverse().join(',')], ...firsts];
}

function certificateVariables(certificate: X509Certificate): Variable[] {
  const { subject, issuer, serialNumber, validFrom, validTo, subjectAltName = '', publicKey } = certificate;
  const keyType = publicKey.asymmetricKeyType ?? '';
  const hosts = subjectAltName.split(', ').filter((name) => name.startsWith('DNS:'));
  return [
    ...nameVariables('SSL_SERVER_S_DN', subject || ''),
    ...nameVariables('SSL_SERVER_I_DN', issuer || ''),
    ...hosts.map((name, index): Variable => [`SSL_SERVER_SAN_DNS_${index}`, name.slice('DNS:'.length)]),
    ['SSL_SERVER_M_SERIAL', serialNumber],
    ['SSL_SERVER_V_START', validFrom],
    ['SSL_SERVER_V_END', validTo],
    ['SSL_SERVER_A_KEY', KEY_ALGORITHMS[keyType] ?? upperCase(keyType)],
  ];
}

function handshakeVariables({ protocol, cipher, isResumed, certificate }: TlsDetails): Table {
  const keyBits = /(?:AES|ARIA|CAMELLIA)_?(128|256)/.exec(cipher)?.[1] ?? (cipher.includes('CHACHA20') ? '256' : '');
  const own = certificate?.();
  return Table.from([
    ['SSL_PROTOCOL', protocol],
    ['SSL_CIPHER', cipher],
    ['SSL_CIPHER_EXPORT', 'false'],
    ['SSL_CIPHER_USEKEYSIZE', keyBits],
    ['SSL_CIPHER_ALGKEYSIZE', keyBits],
    ['SSL_COMPRESS_METHOD', 'NULL'],
    ['SSL_SECURE_RENEG', 'true'],
    ['SSL_SESSION_RESUMED', isResumed ? 'Resumed' : 'Initial'],
    ['SSL_CLIENT_VERIFY', 'NONE'],
    ['SSL_VERSION_INTERFACE', `htindex/${VERSION}`],
    ['SSL_VERSION_LIBRARY', `OpenSSL/${process.versions.openssl}`],
    ...(own ? certificateVariables(own) : []),
  ]);
}

const known = new WeakMap<TlsDetails, Table>();

function standardVariables(tls: TlsDetails): Table {
  const table = known.get(tls) ?? handshakeVariables(tls);
  known.set(tls, table);
  return table;
}

/** `name` is in any letter case. */
export function sslVariable({ exchange }: Request, name: Bytes): Bytes | undefined {
  const { tls } = exchange.connection;
  switch (upperCase(name)) {
    case 'HTTPS':
      return tls ? 'on' : 'off';
    case 'SSL_TLS_SNI':
      return tls?.serverName;
    case 'SSL_SERVER_CERT':
      return tls?.certificate?.()?.toString();
    default:
      return tls && standardVariables(tls).get(name);
  }
}

/** A sub-request has most of them from its main request. */
function addVariables(request: Request): void {
  const { env, main, settings, exchange } = request;
  const { tls } = exchange.connection;
  if (!tls) return;
  if (!main || !env.has('HTTPS')) {
    env.set('HTTPS', 'on');
    if (tls.serverName !== undefined) env.set('SSL_TLS_SNI', tls.serverName);
  }
  const { StdEnvVars, ExportCertData } = settings.of(sslSettings).options.switches;
  if (StdEnvVars && !env.has('SSL_CIPHER_EXPORT')) env.addAll(standardVariables(tls));
  if (ExportCertData) env.set('SSL_SERVER_CERT', sslVariable(request, 'SSL_SERVER_CERT') ?? '');
}

export function setVariables(request: Request): undefined {
  if (request.exchange.isSecure) request.exchange.unrecorded(() => addVariables(request));
}
