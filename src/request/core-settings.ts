/** The core's settings that the pipeline itself reads. Their directives are in `directives/core/`. */
import { defineSettings, overlay } from '../config/settings.ts';
import type { Bytes } from '../text/bytes.ts';
import type { LogThresholds } from './log.ts';
import type { Request } from './request.ts';
import type { Status } from './status.ts';

export interface ServerName {
  readonly scheme: Bytes | undefined;
  readonly host: Bytes;
  readonly port: number | undefined;
}

export interface ErrorDocument {
  readonly kind: 'text' | 'local' | 'remote';
  /** Undefined if its expression fails, which leaves the built-in page. */
  readonly value: (request: Request) => Bytes | undefined;
}

export interface CoreSettings extends LogThresholds {
  readonly serverName: ServerName | undefined;
  /** These two are never inherited: read them from a server's own section. */
  readonly serverAliases: readonly Bytes[];
  readonly serverPath: Bytes | undefined;
  readonly strictHostCheck: boolean;
  readonly serverAdmin: Bytes;
  readonly serverTokens: 'product' | 'major' | 'minor' | 'minimal' | 'os';
  readonly serverSignature: 'off' | 'on' | 'email';
  readonly useCanonicalName: 'off' | 'on' | 'dns';
  readonly usePhysicalPort: boolean;
  /** Without a trailing slash. */
  readonly documentRoot: Bytes | undefined;
  readonly encodedSlashes: 'refuse' | 'decode' | 'keep';
  readonly mergeSlashes: boolean;
  readonly traceEnabled: 'off' | 'on' | 'extended';
  /** Undefined for a status that is set back to the built-in page. */
  readonly errorDocuments: ReadonlyMap<Status, ErrorDocument | undefined>;
  readonly defaultCharset: Bytes | undefined;
  readonly maxRanges: number;
  readonly maxRangeOverlaps: number;
  readonly maxRangeReversals: number;
  readonly maxRedirects: number;
  readonly maxSubrequestDepth: number;
  readonly timeoutSeconds: number;
}

export const CORE_DEFAULTS: CoreSettings = {
  serverName: undefined,
  serverAliases: [],
  serverPath: undefined,
  strictHostCheck: false,
  serverAdmin: '[no address given]',
  serverTokens: 'os',
  serverSignature: 'off',
  useCanonicalName: 'off',
  usePhysicalPort: false,
  documentRoot: undefined,
  encodedSlashes: 'refuse',
  mergeSlashes: true,
  traceEnabled: 'on',
  errorDocuments: new Map(),
  defaultCharset: undefined,
  maxRanges: 200,
  maxRangeOverlaps: 20,
  maxRangeReversals: 20,
  maxRedirects: 10,
  maxSubrequestDepth: 10,
  timeoutSeconds: 60,
  logLevel: 'warn',
  moduleLogLevels: new Map(),
};

export const coreSettings = defineSettings<CoreSettings>({
  defaults: CORE_DEFAULTS,
  merge: (base, add) => ({
    errorDocuments: overlay(base.errorDocuments, add.errorDocuments),
    // A level for all modules also resets the inherited levels of single modules.
    moduleLogLevels: overlay(add.logLevel ? undefined : base.moduleLogLevels, add.moduleLogLevels),
  }),
});
