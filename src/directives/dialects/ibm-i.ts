/** IBM HTTP Server for i, in its releases that were built on Apache 2.0 and 2.2. */
import { word } from '../../config/args.ts';
import { isPerDirectory } from '../../config/scope.ts';
import { unsupportedDirective } from '../unsupported/directive.ts';
import { closeScope } from '../unsupported/scopes.ts';
import { before22, before24, MODULE_FACTS } from './apache.ts';
import { ibmListings } from './ibm-listings.ts';
import { type Layer, translated } from './layer.ts';
import { moduleNames } from './module-names.ts';
import { release } from './release.ts';
import { ruleCase } from './rule-case.ts';
import { guards, ignored, inert } from './tables.ts';

/** For the whole server it is like `User`. In a section, that profile's rights decide which files can be read. */
const ServerUserID = unsupportedDirective(
  { args: [word('profile')], where: 'anywhere', override: 'AuthConfig' },
  (words, context) => {
    if (isPerDirectory(context.scope) || context.scope.inVirtualHost) closeScope(words, context);
    else context.warn('unsupported', 'ServerUserID is not supported: name a local account with User');
  },
);

const ibmCore = (): Layer => ({
  adds: {
    ...inert(`
      global    -          1    AcceptThreads HTTPRoutingData HTTPStartJobDesc HTTPStartJobQueue HTTPSubsystemDesc
      global    -          1    SendFileMinSize
      global    -          flag HotBackup
      server    -          raw  CacheLocalFD CacheLocalFile CacheLocalFileMmap CacheLocalSizeLimit DynamicCache
      server    -          raw  LiveLocalCache`),
    ...ignored(`
      server    -          1    ForensicLog LogCycle LogLength LogMaintHour LogTime
      server    -          3    LogMaint
      server    -          flag ErrorLogFormatDDS
      directory AuthConfig flag ProfileToken
      anywhere  FileInfo   1    CGIConvMode DefaultFsCCSID DefaultNetCCSID`),
    ...guards(`
      directory AuthConfig raw  GroupFile PasswdFile UserID
      anywhere  AuthConfig raw  SSLAppName SSLClientAuth SSLClientAuthGroup SSLClientAuthRequire SSLEnable`),
    ServerUserID,
  },
  changes: { ErrorLog: translated((target) => (/^\*?off$/i.test(target) ? '/dev/null' : target)) },
  defaults: [
    'KeepAliveTimeout 300',
    'ServerTokens Prod',
    'TraceEnable Off',
    '<Directory />',
    'AllowOverride None',
    '</Directory>',
  ],
});

export const ibmI = (): Layer[] => [
  ...before24(),
  before22(),
  release('2.2.34'),
  // Every usual module is always there, and `LoadModule` only adds to them.
  moduleNames({ ...MODULE_FACTS, standard: '', builtIn: `${MODULE_FACTS.builtIn} ${MODULE_FACTS.standard}` }),
  ibmCore(),
  ibmListings,
  ruleCase,
];
