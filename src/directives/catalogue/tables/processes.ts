import type { Tables } from '../table.ts';

/** Process models, caches and other plumbing. */
export const PROCESSES: Tables = {
  buffer: `
    directory -          1    BufferSize`,
  cache: `
    server    -          1    CacheKeyBaseURL CacheLockMaxAge CacheLockPath
    server    -          1+   CacheIgnoreHeaders CacheIgnoreURLSessionIdentifiers
    server    -          flag CacheIgnoreCacheControl CacheIgnoreQueryString CacheLock CacheQuickHandler
    anywhere  -          1    CacheDefaultExpire CacheLastModifiedFactor CacheMaxExpire CacheMinExpire
    anywhere  -          flag CacheDetailHeader CacheHeader CacheIgnoreNoLastMod CacheStaleOnError CacheStoreExpired
    anywhere  -          flag CacheStoreNoStore CacheStorePrivate
    anywhere!Directory!Files!If!Limit -          1    CacheDisable
    anywhere!Directory!Files!If!Limit -          1-2  CacheEnable`,
  cache_disk: `
    server    -          1    CacheDirLength CacheDirLevels CacheRoot
    anywhere  -          1    CacheMaxFileSize CacheMinFileSize CacheReadSize CacheReadTime`,
  cache_socache: `
    server    -          1    CacheSocache
    anywhere  -          1    CacheSocacheMaxSize CacheSocacheMaxTime CacheSocacheMinTime CacheSocacheReadSize
    anywhere  -          1    CacheSocacheReadTime`,
  dbd: `
    server    -          1    DBDExptime DBDInitSQL DBDKeep DBDMax DBDMin DBDParams DBDriver
    server    -          1-2  DBDPrepareSQL
    server    -          flag DBDPersist`,
  dumpio: `
    server    -          flag DumpIOInput DumpIOOutput`,
  file_cache: `
    server    -          1+   CacheFile MMapFile`,
  heartbeat: `
    global    -          1    HeartbeatAddress`,
  heartmonitor: `
    global    -          1    HeartbeatListen HeartbeatMaxServers HeartbeatStorage`,
  info: `
    server    -          2    AddModuleInfo`,
  log_debug: `
    anywhere  -          1-3  LogMessage`,
  log_forensic: `
    server    -          1    ForensicLog`,
  mpm_event: `
    global    -          0+   Listen
    global    -          1    AsyncRequestWorkerFactor GracefulShutdownTimeout ListenBacklog ListenCoresBucketsRatio
    global    -          1    ListenTCPDeferAccept MaxClients MaxRequestWorkers MaxSpareThreads MinSpareThreads
    global    -          1    ReceiveBufferSize SendBufferSize ServerLimit StartServers ThreadLimit ThreadsPerChild`,
  mpm_mpmt_os2: `
    global    -          0+   Listen
    global    -          1    ListenBacklog MaxSpareThreads MinSpareThreads ReceiveBufferSize SendBufferSize
    global    -          1    StartServers`,
  mpm_netware: `
    global    -          0+   Listen
    global    -          1    ListenBacklog MaxSpareThreads MaxThreads MinSpareThreads ReceiveBufferSize
    global    -          1    SendBufferSize StartThreads`,
  mpm_prefork: `
    global    -          0+   Listen
    global    -          1    GracefulShutdownTimeout ListenBacklog ListenCoresBucketsRatio ListenTCPDeferAccept
    global    -          1    MaxClients MaxRequestWorkers MaxSpareServers MinSpareServers ReceiveBufferSize
    global    -          1    SendBufferSize ServerLimit StartServers`,
  mpm_winnt: `
    global    -          0+   Listen
    global    -          1    ListenBacklog ReceiveBufferSize SendBufferSize ThreadLimit ThreadsPerChild`,
  mpm_worker: `
    global    -          0+   Listen
    global    -          1    GracefulShutdownTimeout ListenBacklog ListenCoresBucketsRatio ListenTCPDeferAccept
    global    -          1    MaxClients MaxRequestWorkers MaxSpareThreads MinSpareThreads ReceiveBufferSize
    global    -          1    SendBufferSize ServerLimit StartServers ThreadLimit ThreadsPerChild`,
  privileges: `
    global    -          flag DTracePrivileges
    server    -          1    VHostCGIMode VHostGroup VHostUser
    server    -          1+   VHostCGIPrivs VHostPrivs
    server    -          flag VHostSecure
    anywhere  -          1    PrivilegesMode`,
  reqtimeout: `
    server    -          raw  RequestReadTimeout`,
  slotmem_plain: '',
  slotmem_shm: '',
  socache_dbm: '',
  socache_dc: '',
  socache_memcache: `
    server    -          1    MemcacheConnTTL`,
  socache_redis: `
    server    -          1    RedisConnPoolTTL RedisTimeout`,
  socache_shmcb: '',
  status: '',
  suexec: `
    server    -          2    SuexecUserGroup`,
  systemd: '',
};
