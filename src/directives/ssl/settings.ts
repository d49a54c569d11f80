import { defineSettings } from '../../config/settings.ts';
import type { Bytes } from '../../text/bytes.ts';

export const TLS_VERSIONS = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'] as const;
export type TlsVersion = (typeof TLS_VERSIONS)[number];

export const SSL_OPTIONS = [
  ...(['StdEnvVars', 'ExportCertData', 'FakeBasicAuth'] as const),
  ...(['StrictRequire', 'OptRenegotiate', 'LegacyDNStringFormat'] as const),
];
export type SslOption = (typeof SSL_OPTIONS)[number];

export interface OptionChanges {
  /** Whether what is inherited is dropped first. */
  readonly isAbsolute: boolean;
  readonly switches: Readonly<Partial<Record<SslOption, boolean>>>;
}

export interface SslSettings {
  readonly engine: boolean | undefined;
  readonly certificateFiles: readonly Bytes[];
  readonly keyFiles: readonly Bytes[];
  readonly chainFile: Bytes | undefined;
  readonly authorityFile: Bytes | undefined;
  readonly versions: readonly TlsVersion[];
  /** OpenSSL's cipher lists, for versions up to 1.2 and for 1.3. */
  readonly ciphers: Bytes | undefined;
  readonly tls13Ciphers: Bytes | undefined;
  readonly prefersOwnCiphers: boolean;
  readonly sessionTickets: boolean;
  readonly needsServerName: boolean;
  readonly hostPolicy: 'strict' | 'secure' | 'authonly' | 'insecure';
  readonly options: OptionChanges;
  readonly requiresTls: boolean;
  /** These two cannot be honoured, so what they guard is refused. */
  readonly verifiesClient: boolean;
  readonly hasRequirement: boolean;
}

export function changeOptions(base: OptionChanges | undefined, add: OptionChanges): OptionChanges {
  return !base || add.isAbsolute ? add : { ...base, switches: { ...base.switches, ...add.switches } };
}

export const sslSettings = defineSettings<SslSettings>({
  defaults: {
    engine: undefined,
    certificateFiles: [],
    keyFiles: [],
    chainFile: undefined,
    authorityFile: undefined,
    versions: TLS_VERSIONS,
    ciphers: undefined,
    tls13Ciphers: undefined,
    prefersOwnCiphers: false,
    sessionTickets: true,
    needsServerName: false,
    hostPolicy: 'secure',
    options: { isAbsolute: false, switches: {} },
    requiresTls: false,
    verifiesClient: false,
    hasRequirement: false,
  },
  merge: (base, add) => ({
    ...(add.options && { options: changeOptions(base.options, add.options) }),
  }),
});
