/** The directives that shape the handshake. */
import { any, choose, findChoice, flag, oneOf, optional, word } from '../../config/args.ts';
import { badWord, DirectiveError } from '../../config/diagnostic.ts';
import type { DirectiveContext, Placement, SettingDirective } from '../../config/directive.ts';
import { append } from '../../config/growing.ts';
import { isPerDirectory } from '../../config/scope.ts';
import { infoOf } from '../../disk/disk.ts';
import type { Bytes } from '../../text/bytes.ts';
import { type SslSettings, sslSettings, TLS_VERSIONS, type TlsVersion } from './settings.ts';

const VERSION_WORDS: Readonly<Record<string, readonly TlsVersion[]>> = {
  all: TLS_VERSIONS,
  ...Object.fromEntries(TLS_VERSIONS.map((version) => [version, [version]])),
};

/** A word without a sign replaces all before it. */
function applyVersionWord(versions: readonly TlsVersion[], text: Bytes): readonly TlsVersion[] {
  if (/^-SSLv[23]$/i.test(text)) return versions;
  const named = findChoice(VERSION_WORDS, text.replace(/^[-+]/, ''));
  if (!named) throw badWord(text, `one of ${Object.keys(VERSION_WORDS).join(', ')}`);
  if (text.startsWith('-')) return versions.filter((version) => !named.includes(version));
  return TLS_VERSIONS.filter(
    (version) => named.includes(version) || (text.startsWith('+') && versions.includes(version)),
  );
}

function existingFile(path: Bytes, { environment }: DirectiveContext): Bytes {
  const resolved = environment.resolvePath(path);
  const info = infoOf(environment.disk, resolved);
  if (info?.kind === 'file' && info.size > 0) return resolved;
  throw new DirectiveError(`the file ${resolved} is missing or empty`, { code: 'missing-file', word: path });
}

function fileDirective(
  help: string,
  set: (path: Bytes, current: Partial<SslSettings>) => Partial<SslSettings>,
  placement: Placement = { where: 'server' },
): SettingDirective {
  return sslSettings.directive({
    args: [word('path')],
    ...placement,
    help,
    apply: ([path], current, context) => set(existingFile(path, context), current),
  });
}

const flagDirective = (
  field: 'prefersOwnCiphers' | 'sessionTickets' | 'needsServerName',
  help: string,
): SettingDirective =>
  sslSettings.directive({ args: [flag], where: 'server', help, apply: ([on]) => ({ [field]: on }) });

export const engineDirectives = {
  SSLEngine: sslSettings.directive({
    args: [word('On|Off')],
    where: 'server',
    help: 'Speak TLS.',
    // Apache still takes "optional", which no longer does anything.
    apply: ([text]) => ({ engine: choose({ On: true, Off: false, optional: false }, text) }),
  }),
  SSLCertificateFile: fileDirective('A certificate in PEM form, perhaps with its chain and its key.', (path, own) => ({
    certificateFiles: append(own.certificateFiles, [path]),
  })),
  SSLCertificateKeyFile: fileDirective('The private key of a certificate.', (path, own) => ({
    keyFiles: append(own.keyFiles, [path]),
  })),
  SSLCertificateChainFile: fileDirective("The certificates of the server's issuers.", (chainFile) => ({ chainFile })),
  SSLCACertificateFile: fileDirective(
    "Authorities from which the server's chain is completed.",
    (authorityFile) => ({ authorityFile }),
    { where: 'anywhere', override: 'AuthConfig' },
  ),
  SSLProtocol: sslSettings.directive({
    args: [any(word('[+|-]version'))],
    where: 'server',
    help: 'The versions of TLS that clients may use.',
    apply: ([words]) => {
      const versions = words.reduce(applyVersionWord, []);
      if (versions.length === 0) throw new DirectiveError('it leaves no version of TLS');
      return { versions };
    },
  }),
  SSLCipherSuite: sslSettings.directive({
    args: [word('[SSL|TLSv1.3]'), optional(word('ciphers'))],
    where: 'anywhere',
    override: 'AuthConfig',
    help: "The ciphers that clients may use, in OpenSSL's notation.",
    apply: ([first, second], _, context) => {
      const [kind, list] = second === undefined ? ['SSL', first] : [first, second];
      if (kind !== 'SSL' && kind !== 'TLSv1.3') throw badWord(kind, 'SSL or TLSv1.3');
      if (isPerDirectory(context.scope))
        context.warn('unsupported', 'SSLCipherSuite cannot renegotiate: here it refuses ciphers that it does not name');
      return kind === 'SSL' ? { ciphers: list } : { tls13Ciphers: list };
    },
  }),
  SSLHonorCipherOrder: flagDirective(
    'prefersOwnCiphers',
    "Choose by the order of SSLCipherSuite, not by the client's.",
  ),
  SSLSessionTickets: flagDirective('sessionTickets', 'Let clients resume a session with a ticket.'),
  SSLStrictSNIVHostCheck: flagDirective('needsServerName', 'Refuse clients that name no host in the handshake.'),
  SSLVHostSNIPolicy: sslSettings.directive({
    args: [oneOf({ strict: 'strict', secure: 'secure', authonly: 'authonly', insecure: 'insecure' })],
    where: 'global',
    help: 'How alike two virtual hosts must be for one to answer on a connection made to the other.',
    apply: ([hostPolicy]) => ({ hostPolicy }),
  }),
};
