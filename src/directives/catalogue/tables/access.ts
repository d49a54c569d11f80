import type { Tables } from '../table.ts';

/** Authentication, authorisation and sessions. */
export const ACCESS: Tables = {
  access_compat: `
    directory AuthConfig 1    Satisfy
    directory Limit      1    order
    directory Limit      2+   allow deny`,
  allowmethods: `
    directory -          0+   AllowMethods`,
  auth_basic: `
    directory AuthConfig 1    AuthBasicUseDigestAlgorithm
    directory AuthConfig 1+   AuthBasicProvider
    directory AuthConfig 1-2  AuthBasicFake
    directory AuthConfig flag AuthBasicAuthoritative`,
  auth_digest: `
    server    -          1    AuthDigestShmemSize
    directory AuthConfig 1    AuthDigestAlgorithm AuthDigestNonceLifetime
    directory AuthConfig 1+   AuthDigestDomain AuthDigestProvider AuthDigestQop
    directory AuthConfig flag AuthDigestNcCheck`,
  auth_form: `
    directory -          1    AuthFormSize
    directory AuthConfig 1    AuthFormBody AuthFormLocation AuthFormLoginRequiredLocation
    directory AuthConfig 1    AuthFormLoginSuccessLocation AuthFormLogoutLocation AuthFormMethod AuthFormMimetype
    directory AuthConfig 1    AuthFormPassword AuthFormSitePassphrase AuthFormUsername
    directory AuthConfig 1+   AuthFormProvider
    directory AuthConfig flag AuthFormAuthoritative AuthFormDisableNoStore AuthFormFakeBasicAuth`,
  authn_anon: `
    directory AuthConfig 1+   Anonymous
    directory AuthConfig flag Anonymous_LogEmail Anonymous_MustGiveEmail Anonymous_NoUserId Anonymous_VerifyEmail`,
  authn_core: `
    global    -          raw  <AuthnProviderAlias
    directory AuthConfig 1    AuthName AuthType`,
  authn_dbd: `
    directory -          1    AuthDBDUserPWQuery AuthDBDUserRealmQuery`,
  authn_dbm: `
    directory AuthConfig 1    AuthDBMType AuthDBMUserFile`,
  authn_file: `
    directory AuthConfig 1    AuthUserFile`,
  authn_socache: `
    global    -          1    AuthnCacheSOCache
    global    -          raw  AuthnCacheEnable
    directory -          1    AuthnCacheContext
    directory AuthConfig 1    AuthnCacheTimeout
    directory AuthConfig 1+   AuthnCacheProvideFor`,
  authnz_fcgi: `
    global    -          0+   AuthnzFcgiDefineProvider
    anywhere  FileInfo   0+   AuthnzFcgiCheckAuthnProvider`,
  authnz_ldap: `
    server    -          1    AuthLDAPCharsetConfig
    directory AuthConfig 1    AuthLDAPAuthorizePrefix AuthLDAPBindDN AuthLDAPBindPassword AuthLDAPDereferenceAliases
    directory AuthConfig 1    AuthLDAPMaxSubGroupDepth AuthLDAPRemoteUserAttribute
    directory AuthConfig 1+   AuthLDAPGroupAttribute AuthLDAPSubGroupAttribute AuthLDAPSubGroupClass
    directory AuthConfig 1-2  AuthLDAPURL
    directory AuthConfig 2    AuthLDAPInitialBindPattern
    directory AuthConfig flag AuthLDAPBindAuthoritative AuthLDAPCompareAsUser AuthLDAPCompareDNOnServer
    directory AuthConfig flag AuthLDAPGroupAttributeIsDN AuthLDAPInitialBindAsUser AuthLDAPRemoteUserIsDN
    directory AuthConfig flag AuthLDAPSearchAsUser`,
  authz_core: `
    global    -          raw  <AuthzProviderAlias
    directory AuthConfig 1    AuthMerging
    directory AuthConfig flag AuthzSendForbiddenOnFailure
    directory AuthConfig raw  <RequireAll <RequireAny <RequireNone Require`,
  authz_dbd: `
    directory -          1    AuthzDBDQuery AuthzDBDRedirectQuery
    directory -          flag AuthzDBDLoginToReferer`,
  authz_dbm: `
    directory AuthConfig 1    AuthDBMGroupFile AuthzDBMType`,
  authz_groupfile: `
    directory AuthConfig 1    AuthGroupFile`,
  authz_host: '',
  authz_owner: '',
  authz_user: '',
  ident: `
    anywhere  -          1    IdentityCheckTimeout
    anywhere  -          flag IdentityCheck`,
  ldap: `
    global    -          1    LDAPCacheEntries LDAPCacheTTL LDAPConnectionTimeout LDAPLibraryDebug LDAPOpCacheEntries
    global    -          1    LDAPOpCacheTTL LDAPRetries LDAPRetryDelay LDAPSharedCacheFile LDAPSharedCacheSize
    global    -          1    LDAPTimeout
    global    -          2-3  LDAPTrustedGlobalCert
    global    -          flag LDAPVerifyServerCert
    server    -          1    LDAPConnectionPoolTTL LDAPTrustedMode
    directory AuthConfig 1    LDAPReferralHopLimit LDAPReferrals
    directory AuthConfig 2-3  LDAPTrustedClientCert`,
  remoteip: `
    server    -          0+   RemoteIPProxyProtocolExceptions
    server    -          1    RemoteIPHeader RemoteIPInternalProxyList RemoteIPProxiesHeader RemoteIPTrustedProxyList
    server    -          1+   RemoteIPInternalProxy RemoteIPTrustedProxy
    server    -          flag RemoteIPProxyProtocol`,
  request: `
    directory -          1    KeptBodySize`,
  session: `
    anywhere  AuthConfig 1    SessionExclude SessionExpiryUpdateInterval SessionHeader SessionInclude SessionMaxAge
    anywhere  AuthConfig flag Session SessionEnv`,
  session_cookie: `
    anywhere  AuthConfig flag SessionCookieRemove
    anywhere  AuthConfig raw  SessionCookieName SessionCookieName2`,
  session_crypto: `
    global    -          raw  SessionCryptoDriver
    anywhere  -          1    SessionCryptoPassphraseFile
    anywhere  AuthConfig 1    SessionCryptoCipher
    anywhere  AuthConfig 1+   SessionCryptoPassphrase`,
  session_dbd: `
    anywhere  AuthConfig 1    SessionDBDDeleteLabel SessionDBDInsertLabel SessionDBDSelectLabel SessionDBDUpdateLabel
    anywhere  AuthConfig flag SessionDBDCookieRemove SessionDBDPerUser
    anywhere  AuthConfig raw  SessionDBDCookieName SessionDBDCookieName2`,
};
