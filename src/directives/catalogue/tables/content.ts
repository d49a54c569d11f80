import type { Tables } from '../table.ts';

/** Modules that map URLs to files, describe them and filter them. */
export const CONTENT: Tables = {
  alias: `
    server    -          2    AliasMatch ScriptAliasMatch
    anywhere  FileInfo   1-3  Redirect
    anywhere  FileInfo   2    RedirectPermanent RedirectTemp
    anywhere  FileInfo   2-3  RedirectMatch
    anywhere  FileInfo   flag AliasPreservePath RedirectRelative
    anywhere!Directory!Files!If!Limit -          1-2  Alias ScriptAlias`,
  autoindex: `
    anywhere  All        raw  FancyIndexing
    anywhere  Indexes    0+   IndexOptions
    anywhere  Indexes    1    DefaultIcon HeaderName IndexHeadInsert IndexStyleSheet ReadmeName
    anywhere  Indexes    1+   IndexIgnore
    anywhere  Indexes    2    IndexOrderDefault
    anywhere  Indexes    2+   AddAlt AddAltByEncoding AddAltByType AddDescription AddIcon AddIconByEncoding
    anywhere  Indexes    2+   AddIconByType
    anywhere  Indexes    flag IndexIgnoreReset`,
  brotli: `
    server    -          1    BrotliAlterETag BrotliCompressionMaxInputBlock BrotliCompressionQuality
    server    -          1    BrotliCompressionWindow
    server    -          1-2  BrotliFilterNote`,
  bucketeer: '',
  case_filter: `
    server    -          flag CaseFilter`,
  case_filter_in: `
    server    -          flag CaseFilterIn`,
  cern_meta: `
    anywhere  Indexes    1    MetaDir MetaSuffix
    anywhere  Indexes    flag MetaFiles`,
  charset_lite: `
    anywhere  FileInfo   1    CharsetDefault CharsetSourceEnc
    anywhere  FileInfo   1+   CharsetOptions`,
  data: '',
  deflate: `
    server    -          1    DeflateAlterEtag DeflateBufferSize DeflateCompressionLevel DeflateMemLevel
    server    -          1    DeflateWindowSize
    server    -          1-2  DeflateFilterNote
    anywhere  All        1    DeflateInflateLimitRequestBody DeflateInflateRatioBurst DeflateInflateRatioLimit`,
  dialup: `
    directory -          1    ModemStandard`,
  dir: `
    anywhere  Indexes    1    DirectoryIndexRedirect FallbackResource
    anywhere  Indexes    flag DirectoryCheckHandler DirectorySlash
    anywhere  Indexes    raw  DirectoryIndex`,
  env: `
    anywhere  -          1    SetEnvFromFile
    anywhere  FileInfo   1+   PassEnv UnsetEnv
    anywhere  FileInfo   1-2  SetEnv`,
  expires: `
    anywhere  Indexes    1    ExpiresDefault
    anywhere  Indexes    2    ExpiresByType
    anywhere  Indexes    flag ExpiresActive`,
  filter: `
    anywhere  -          2    FilterTrace
    anywhere  FileInfo   0+   AddOutputFilterByType
    anywhere  Options    1+   FilterChain
    anywhere  Options    1-2  FilterDeclare
    anywhere  Options    2-3  FilterProtocol
    anywhere  Options    3    FilterProvider`,
  headers: `
    anywhere  FileInfo   raw  Header RequestHeader`,
  macro: `
    anywhere  All        1    UndefMacro
    anywhere  All        raw  <Macro MacroIgnoreBadNesting MacroIgnoreEmptyArgs Use`,
  mime: `
    server    -          1    TypesConfig
    directory -          flag ModMimeUsePathInfo
    anywhere  FileInfo   1    DefaultLanguage
    anywhere  FileInfo   1+   RemoveCharset RemoveEncoding RemoveHandler RemoveInputFilter RemoveLanguage
    anywhere  FileInfo   1+   RemoveOutputFilter RemoveType
    anywhere  FileInfo   2+   AddCharset AddEncoding AddHandler AddInputFilter AddLanguage AddOutputFilter AddType
    anywhere!Location FileInfo   1+   MultiviewsMatch`,
  mime_magic: `
    server    -          1    MimeMagicFile`,
  negotiation: `
    server    -          flag CacheNegotiatedDocs
    anywhere  FileInfo   1+   ForceLanguagePriority LanguagePriority`,
  ratelimit: '',
  rewrite: `
    server    -          2-3  RewriteMap
    anywhere  FileInfo   1    RewriteBase
    anywhere  FileInfo   1+   RewriteOptions
    anywhere  FileInfo   flag RewriteEngine
    anywhere  FileInfo   raw  RewriteCond RewriteRule`,
  sed: `
    directory -          1    InputSed OutputSed`,
  setenvif: `
    anywhere  FileInfo   raw  BrowserMatch BrowserMatchNoCase SetEnvIf SetEnvIfExpr SetEnvIfNoCase`,
  speling: `
    anywhere  Options    flag CheckBasenameMatch CheckCaseOnly CheckSpelling`,
  substitute: `
    anywhere  FileInfo   1    Substitute SubstituteMaxLineLength
    anywhere  FileInfo   flag SubstituteInheritBefore`,
  unique_id: '',
  userdir: `
    server    -          raw  UserDir`,
  usertrack: `
    anywhere  FileInfo   1    CookieDomain CookieExpires CookieName CookieSameSite CookieStyle
    anywhere  FileInfo   flag CookieHttpOnly CookieSecure CookieTracking`,
  vhost_alias: `
    server    -          1    VirtualDocumentRoot VirtualDocumentRootIP VirtualScriptAlias VirtualScriptAliasIP`,
};
