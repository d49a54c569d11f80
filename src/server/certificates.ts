/** From the SSL directives of a server to what OpenSSL needs. */
import { constants, createPrivateKey, type KeyObject, X509Certificate } from 'node:crypto';
import tls from 'node:tls';
import type { Server } from '../config/config.ts';
import { formatPlace } from '../config/diagnostic.ts';
import { type SslSettings, sslSettings, TLS_VERSIONS } from '../directives/ssl/settings.ts';
import { type Disk, DiskError } from '../disk/disk.ts';
import { readTextFile } from '../disk/text-file.ts';
import { StartError } from '../request/module.ts';
import type { Bytes } from '../text/bytes.ts';

const PEM_CERTIFICATE = /-----BEGIN (?:TRUSTED )?CERTIFICATE-----[^-]+-----END (?:TRUSTED )?CERTIFICATE-----/g;
const USUAL_TLS13_CIPHERS = 'TLS_AES_256_GCM_SHA384:TLS_CHACHA20_POLY1305_SHA256:TLS_AES_128_GCM_SHA256';

const WITHOUT_VERSION = {
  TLSv1: constants.SSL_OP_NO_TLSv1,
  'TLSv1.1': constants.SSL_OP_NO_TLSv1_1,
  'TLSv1.2': constants.SSL_OP_NO_TLSv1_2,
  'TLSv1.3': constants.SSL_OP_NO_TLSv1_3,
};

function read(disk: Disk, path: Bytes): Bytes {
  const text = readTextFile(disk, path);
  if (text instanceof DiskError) throw new Error(`${path} cannot be read: ${text.reason}`);
  return text;
}

function readCertificates(disk: Disk, path: Bytes): [X509Certificate, ...X509Certificate[]] {
  const [first = '', ...others] = read(disk, path).match(PEM_CERTIFICATE) ?? [];
  try {
    return [new X509Certificate(first), ...others.map((pem) => new X509Certificate(pem))];
  } catch {
    throw new Error(`${path} is not a valid certificate in PEM form`);
  }
}

function readKey(disk: Disk, path: Bytes): KeyObject {
  const text = read(disk, path);
  if (text.includes('ENCRYPTED')) throw new Error(`the key ${path} needs a pass phrase, which is not supported`);
  try {
    return createPrivateKey(text);
  } catch {
    throw new Error(`${path} holds no valid private key in PEM form`);
  }
}

/** Certificates and keys pair up in order, and a certificate without a key file holds its own key. */
function readIdentities(disk: Disk, settings: SslSettings): { cert: string[]; key: (string | Buffer)[] } {
  const { certificateFiles, keyFiles, chainFile } = settings;
  if (certificateFiles.length === 0) throw new Error('SSLEngine is on, and there is no SSLCertificateFile');
  const identities = certificateFiles.map((path, index) => {
    const [leaf, ...issuers] = readCertificates(disk, path);
    const keyPath = keyFiles[index] ?? path;
    const key = readKey(disk, keyPath);
    if (!leaf.checkPrivateKey(key)) throw new Error(`the key ${keyPath} does not belong to the certificate ${path}`);
    const chain = chainFile === undefined || chainFile === path ? issuers : readCertificates(disk, chainFile);
    return { cert: [leaf, ...chain].join(''), key: key.export({ type: 'pkcs8', format: 'pem' }) };
  });
  return { cert: identities.map(({ cert }) => cert), key: identities.map(({ key }) => key) };
}

/** Node takes both lists as one, and tells them apart by the `TLS_` that starts the names of version 1.3. */
function cipherList({ ciphers = tls.DEFAULT_CIPHERS, tls13Ciphers = USUAL_TLS13_CIPHERS }: SslSettings): string {
  const older = ciphers.split(/[:, ]+/).filter((name) => !/^!?TLS_/.test(name));
  const newer = tls13Ciphers.split(':').filter((name) => name.startsWith('TLS_'));
  if (newer.length === 0) throw new Error(`SSLCipherSuite TLSv1.3 ${tls13Ciphers} names no cipher`);
  // Apache too rules out the ciphers that do not authenticate or do not encrypt, whatever the list says.
  return [...newer, '!aNULL', '!eNULL', '!EXP', ...older].join(':');
}

function secureOptions({ versions, sessionTickets }: SslSettings): number {
  const unwanted = TLS_VERSIONS.filter((version) => !versions.includes(version));
  const base = constants.SSL_OP_NO_RENEGOTIATION | (sessionTickets ? 0 : constants.SSL_OP_NO_TICKET);
  return unwanted.reduce((bits, version) => bits | WITHOUT_VERSION[version], base);
}

function explain(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === 'ERR_SSL_NO_CIPHER_MATCH' ? 'SSLCipherSuite names no cipher that is available' : message;
}

/** It never listens: it is handed the connections that ask for `server`. */
export function createTlsServer(server: Server, disk: Disk, options: tls.TlsOptions): tls.Server {
  const settings = server.settings.of(sslSettings);
  try {
    return tls.createServer({
      ...options,
      ...readIdentities(disk, settings),
      // OpenSSL completes a missing chain from these.
      ca: settings.authorityFile === undefined ? [] : read(disk, settings.authorityFile),
      ciphers: cipherList(settings),
      honorCipherOrder: settings.prefersOwnCiphers,
      minVersion: TLS_VERSIONS[0],
      secureOptions: secureOptions(settings),
      dhparam: 'auto',
    });
  } catch (error) {
    const { origin } = server.section;
    const owner = typeof origin === 'string' ? 'the main server' : `the virtual host at ${formatPlace(origin.place)}`;
    throw new StartError(`cannot set up TLS for ${owner}: ${explain(error)}`);
  }
}
