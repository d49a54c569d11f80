import type { Tables } from '../table.ts';

/** The core, and the modules that Apache is usually built with. */
export const CORE: Tables = {
  core: `
    global    -          1    CoreDumpDirectory MaxConnectionsPerChild MaxMemFree MaxRequestsPerChild PidFile
    global    -          1    ScoreBoardFile ServerTokens ThreadStackSize
    global    -          1+   RegisterHttpMethod UNCList
    global    -          2    AcceptFilter
    global    -          flag EnableExceptionHook ExtendedStatus SeeRequestTail
    global    -          raw  <VirtualHost Mutex RegexDefaultOptions
    server    -          1    AllowEncodedSlashes DefaultRuntimeDir DocumentRoot ErrorLog FlushMaxPipelined
    server    -          1    FlushMaxThreshold GprofDir LimitRequestFields LimitRequestFieldsize LimitRequestLine
    server    -          1    NameVirtualHost Port Protocol ProtocolsHonorOrder ServerAdmin ServerName ServerPath
    server    -          1    ServerRoot Timeout TraceEnable
    server    -          1+   HttpProtocolOptions Protocols
    server    -          1-2  ErrorLogFormat LimitInternalRecursion
    server    -          flag MergeSlashes MergeTrailers StrictHostCheck
    server    -          raw  <Directory <DirectoryMatch <Location <LocationMatch AccessFileName ServerAlias
    directory -          0+   AllowOverrideList
    directory -          raw  AllowOverride
    directory AuthConfig flag CGIPassAuth
    directory AuthConfig,Limit raw  <Limit <LimitExcept
    anywhere  -          1    HostnameLookups Include IncludeOptional MaxRangeOverlaps MaxRangeReversals MaxRanges
    anywhere  -          1    ReadBufferSize UnDefine UseCanonicalName UseCanonicalPhysicalPort
    anywhere  -          1+   LogLevel
    anywhere  -          1-2  Define
    anywhere  All        1    LimitRequestBody LimitXMLRequestBody ServerSignature
    anywhere  All        1-2  RLimitCPU RLimitMEM RLimitNPROC
    anywhere  All        raw  <IfDefine <IfDirective <IfFile <IfModule <IfSection Error
    anywhere  FileInfo   1    AcceptPathInfo AddDefaultCharset DefaultType EnableMMAP EnableSendfile ForceType
    anywhere  FileInfo   1    ScriptInterpreterSource SetHandler SetInputFilter SetOutputFilter
    anywhere  FileInfo   2    CGIMapExtension CGIVar ErrorDocument
    anywhere  FileInfo   flag QualifyRedirectURL
    anywhere  FileInfo   raw  FileETag
    anywhere  Options    flag ContentDigest
    anywhere  Options    raw  Options
    anywhere!Limit All        raw  <Else <ElseIf <If
    anywhere!Location All        raw  <Files <FilesMatch`,
  http: `
    server    -          1    KeepAliveTimeout MaxKeepAliveRequests
    server    -          flag KeepAlive`,
  log_config: `
    global    -          2-3  GlobalLog
    server    -          1    TransferLog
    server    -          1-2  LogFormat
    server    -          2-3  CustomLog
    server    -          flag BufferedLogs`,
  logio: `
    anywhere  All        flag LogIOTrackTTFB`,
  so: `
    server    -          1+   LoadFile
    server    -          2    LoadModule`,
  unixd: `
    global    -          1    ChrootDir Group User
    global    -          flag Suexec`,
  version: `
    anywhere  All        1-3  <IfVersion`,
  watchdog: `
    global    -          1    WatchdogInterval`,
};
