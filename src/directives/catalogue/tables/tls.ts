import type { Tables } from '../table.ts';

/** TLS, its certificates, and HTTP/2. */
export const TLS: Tables = {
  http2: `
    server    -          1    H2Direct H2EarlyHints H2MaxDataFrameLen H2MaxHeaderBlockLen H2MaxSessionStreams
    server    -          1    H2MaxStreamErrors H2MaxWorkerIdleSeconds H2MaxWorkers H2MinWorkers H2ModernTLSOnly
    server    -          1    H2OutputBuffering H2Padding H2PushDiarySize H2SerializeHeaders H2SessionExtraFiles
    server    -          1    H2StreamMaxMemSize H2StreamTimeout H2TLSCoolDownSecs H2TLSWarmUpSize H2WebSockets
    server    -          1    H2WindowSize
    server    -          2-3  H2PushPriority
    anywhere  AuthConfig 1    H2Push H2Upgrade
    anywhere  AuthConfig,FileInfo 1-3  H2PushResource
    anywhere  AuthConfig,FileInfo 2    H2EarlyHint
    anywhere  FileInfo   1    H2CopyFiles H2ProxyRequests`,
  md: `
    global    -          0+   MDMember MDMembers
    global    -          1    MDCertificateFile MDCertificateKeyFile
    server    -          0+   MDCAChallenges MDCertificateAuthority MDPrivateKeys MDomain
    server    -          1    MDActivationDelay MDBaseServer MDCACertificateFile MDCertificateAgreement
    server    -          1    MDCertificateProtocol MDCertificateStatus MDChallengeDns01Version MDCheckInterval
    server    -          1    MDContactEmail MDDriveMode MDHttpProxy MDHttpProxyCACertificateFile MDInitialDelay
    server    -          1    MDMatchNames MDMustStaple MDProfile MDProfileMandatory MDRenewMode MDRenewViaARI
    server    -          1    MDRenewWindow MDRetryDelay MDRetryFailover MDServerStatus MDStapleOthers MDStapling
    server    -          1    MDStaplingKeepResponse MDStaplingRenewWindow MDStoreDir MDStoreLocks MDWarnWindow
    server    -          1-2  MDExternalAccountBinding MDPortMap
    server    -          2    MDCertificateCheck
    server    -          raw  <MDomain <MDomainSet MDChallengeDns01 MDMessageCmd MDNotifyCmd
    anywhere!Directory!Location AuthConfig 1    MDRequireHttps`,
  nwssl: `
    global    -          1    NWSSLUpgradeable
    global    -          1+   NWSSLTrustedCerts
    global    -          2-3  SecureListen`,
  ssl: `
    global    -          1    SSLCryptoDevice SSLPassPhraseDialog SSLSessionCache SSLStaplingCache SSLVHostSNIPolicy
    global    -          2-3  SSLRandomSeed
    global    -          flag SSLFIPS
    server    -          1    SSLCADNRequestFile SSLCADNRequestPath SSLCARevocationFile SSLCARevocationPath
    server    -          1    SSLCertificateChainFile SSLCertificateFile SSLCertificateKeyFile SSLEngine
    server    -          1    SSLOCSPDefaultResponder SSLOCSPProxyURL SSLOCSPResponderCertificateFile
    server    -          1    SSLOCSPResponderTimeout SSLOCSPResponseMaxAge SSLOCSPResponseTimeSkew
    server    -          1    SSLProxyCACertificateFile SSLProxyCACertificatePath SSLProxyCARevocationFile
    server    -          1    SSLProxyCARevocationPath SSLProxyMachineCertificateChainFile
    server    -          1    SSLProxyMachineCertificateFile SSLProxyMachineCertificatePath SSLProxyVerify
    server    -          1    SSLProxyVerifyDepth SSLSRPUnknownUserSeed SSLSRPVerifierFile SSLSessionCacheTimeout
    server    -          1    SSLSessionTicketKeyFile SSLStaplingErrorCacheTimeout SSLStaplingForceURL
    server    -          1    SSLStaplingResponderTimeout SSLStaplingResponseMaxAge SSLStaplingResponseTimeSkew
    server    -          1    SSLStaplingStandardCacheTimeout
    server    -          1-2  SSLProxyCipherSuite
    server    -          2    SSLOpenSSLConfCmd
    server    -          flag SSLCompression SSLHonorCipherOrder SSLInsecureRenegotiation SSLOCSPNoVerify
    server    -          flag SSLOCSPOverrideResponder SSLOCSPUseRequestNonce SSLProxyCheckPeerCN
    server    -          flag SSLProxyCheckPeerExpire SSLProxyCheckPeerName SSLProxyEngine SSLSessionTickets
    server    -          flag SSLStaplingFakeTryLater SSLStaplingReturnResponderErrors SSLStrictSNIVHostCheck
    server    -          flag SSLUseStapling
    server    -          raw  SSLCARevocationCheck SSLOCSPEnable SSLProtocol SSLProxyCARevocationCheck
    server    -          raw  SSLProxyProtocol
    directory AuthConfig 1    SSLRenegBufferSize
    directory AuthConfig raw  SSLRequire SSLRequireSSL
    anywhere  All        raw  SSLLog SSLLogLevel
    anywhere  AuthConfig 1    SSLCACertificateFile SSLCACertificatePath SSLUserName SSLVerifyClient SSLVerifyDepth
    anywhere  AuthConfig 1-2  SSLCipherSuite
    anywhere  Options    raw  SSLOptions`,
};
