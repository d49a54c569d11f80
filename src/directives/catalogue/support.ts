/** Which catalogued directives can be left out without changing an answer. All others are unsupported. */

const words = (text: string): ReadonlySet<string> => new Set(text.match(/\S+/g));

/** They manage Apache's processes, caches, buffers and pools of connections. */
const INERT_MODULES =
  /^(mpm_|socache_|slotmem_|cache|heart|lbmethod_)|^(authn_socache|buffer|dbd|file_cache|ldap|systemd|watchdog)$/;

/** These few of the inert modules add to a response. */
const VISIBLE_DIRECTIVES = words('CacheHeader CacheDetailHeader');

const INERT_DIRECTIVES = words(`
  AcceptFilter CoreDumpDirectory DefaultType EnableExceptionHook EnableMMAP EnableSendfile
  FlushMaxPipelined FlushMaxThreshold GprofDir MaxConnectionsPerChild MaxMemFree MaxRequestsPerChild
  Mutex NameVirtualHost ReadBufferSize ScoreBoardFile SeeRequestTail ThreadStackSize UNCList LimitXMLRequestBody
  BufferedLogs DeflateBufferSize DTracePrivileges ScriptSock Suexec
  SSLCryptoDevice SSLPassPhraseDialog SSLRandomSeed SSLRenegBufferSize SSLSessionCache SSLSessionCacheTimeout
  SSLStaplingCache
  H2CopyFiles H2MaxWorkerIdleSeconds H2MaxWorkers H2MinWorkers H2OutputBuffering H2SerializeHeaders
  H2SessionExtraFiles H2StreamMaxMemSize H2TLSCoolDownSecs H2TLSWarmUpSize
  AuthDigestShmemSize DavGenericLockDB DavLockDB DavLockDBType LuaCodeCache ProxyIOBufferSize ProxyReceiveBufferSize
`);

/** Unsupported features that are off by default, so that a line which says `Off` is obeyed. */
const OFF_BY_DEFAULT = words(`
  CacheDetailHeader CacheHeader CaseFilter CaseFilterIn CGIPassAuth ContentDigest DumpIOInput DumpIOOutput
  HostnameLookups IdentityCheck MergeTrailers MetaFiles ProxyHTMLEnable
  ProxyPreserveHost ProxyRequests ProxyVia QualifyRedirectURL Session
  SSLCompression SSLInsecureRenegotiation SSLUseStapling
`);

/** Apache knows these names only to refuse them. Each has its successor. */
export const RETIRED_DIRECTIVES: ReadonlyMap<string, string> = new Map([
  ['Port', 'Listen and ServerName'],
  ['FancyIndexing', 'IndexOptions FancyIndexing'],
  ['SSLLog', 'ErrorLog'],
  ['SSLLogLevel', 'LogLevel'],
]);

export const isInert = (module: string, directive: string): boolean =>
  INERT_MODULES.test(module) ? !VISIBLE_DIRECTIVES.has(directive) : INERT_DIRECTIVES.has(directive);

export const isOffByDefault = (directive: string): boolean => OFF_BY_DEFAULT.has(directive);
