import type { Tables } from '../table.ts';

/** Modules that run programs, or make content of their own. */
export const PROGRAMS: Tables = {
  actions: `
    anywhere  -          2    Script
    anywhere  FileInfo   2-3  Action`,
  asis: '',
  cgi: `
    server    -          1    ScriptLog ScriptLogBuffer ScriptLogLength
    anywhere  -          1    CGIScriptTimeout`,
  cgid: `
    global    -          1    ScriptSock
    server    -          1    ScriptLog ScriptLogBuffer ScriptLogLength
    anywhere  -          1    CGIDScriptTimeout`,
  dav: `
    directory -          1    Dav DavBasePath
    anywhere  -          1    DavMinTimeout
    anywhere  -          flag DavDepthInfinity DavLockDiscovery`,
  dav_fs: `
    server    -          1    DavLockDB DavLockDBType`,
  dav_lock: `
    directory -          1    DavGenericLockDB`,
  echo: `
    server    -          flag ProtocolEcho`,
  example_hooks: `
    anywhere  Options    0    Example`,
  ext_filter: `
    server    -          raw  ExtFilterDefine
    directory -          1+   ExtFilterOptions`,
  imagemap: `
    anywhere  Indexes    1    ImapBase ImapDefault ImapMenu`,
  include: `
    server    -          1    SSIEndTag SSIStartTag
    directory Limit      flag SSIEtag SSILastModified SSILegacyExprParser
    anywhere  All        1    SSIErrorMsg SSITimeFormat SSIUndefinedEcho
    anywhere  Options    1    XBitHack`,
  isapi: `
    server    -          1+   ISAPICacheFile
    anywhere  FileInfo   1    ISAPIReadAheadBuffer
    anywhere  FileInfo   flag ISAPIAppendLogToErrors ISAPIAppendLogToQuery ISAPIFakeAsync ISAPILogNotSupported`,
  lua: `
    server    -          3    LuaAuthzProvider
    anywhere  All        1    LuaCodeCache LuaInherit LuaPackageCPath LuaPackagePath LuaRoot
    anywhere  All        1-3  LuaScope
    anywhere  All        2    LuaHookFixups LuaHookInsertFilter LuaHookLog LuaHookMapToStorage
    anywhere  All        2    LuaHookPreTranslateName LuaHookTypeChecker
    anywhere  All        2-3  LuaHookAccessChecker LuaHookAuthChecker LuaHookCheckUserID
    anywhere  All        raw  <LuaHookAccessChecker <LuaHookAuthChecker <LuaHookCheckUserID <LuaHookFixups
    anywhere  All        raw  <LuaHookMapToStorage <LuaHookPreTranslateName <LuaHookTranslateName <LuaHookTypeChecker
    anywhere  All        raw  <LuaQuickHandler Lua_____ByteCodeHack
    anywhere!Directory!Files!If!Limit All        2    LuaQuickHandler
    anywhere!Directory!Files!If!Limit All        2-3  LuaHookTranslateName LuaMapHandler
    anywhere!Directory!Files!If!Limit All        3    LuaInputFilter LuaOutputFilter`,
  reflector: `
    anywhere  Options    1-2  ReflectorHeader`,
};
