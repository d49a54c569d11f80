import type { Tables } from '../table.ts';

/** Proxies and load balancers. */
export const PROXY: Tables = {
  lbmethod_bybusyness: '',
  lbmethod_byrequests: '',
  lbmethod_bytraffic: '',
  lbmethod_heartbeat: `
    global    -          1    HeartbeatStorage`,
  proxy: `
    server    -          1    BalancerGrowth ProxyBadHeader ProxyDomain ProxyIOBufferSize ProxyMaxForwards
    server    -          1    ProxyReceiveBufferSize ProxySourceAddress ProxyStatus ProxyTimeout ProxyVia
    server    -          1+   NoProxy ProxyBlock
    server    -          2-3  ProxyRemote ProxyRemoteMatch
    server    -          flag BalancerInherit BalancerPersist ProxyPassInherit ProxyRequests
    server    -          raw  <Proxy <ProxyMatch
    anywhere  -          1+   ProxyErrorOverride
    anywhere  -          2-3  ProxyPassReverseCookieDomain ProxyPassReverseCookiePath
    anywhere  -          flag Proxy100Continue ProxyAddHeaders ProxyPassInterpolateEnv ProxyPreserveHost
    anywhere  -          raw  BalancerMember ProxySet
    anywhere!Directory!Files!If!Limit -          1-3  ProxyPassReverse
    anywhere!Directory!Files!If!Limit -          raw  ProxyPass ProxyPassMatch`,
  proxy_ajp: '',
  proxy_balancer: '',
  proxy_connect: `
    server    -          1+   AllowCONNECT`,
  proxy_express: `
    anywhere  FileInfo   1    ProxyExpressDBMFile ProxyExpressDBMType
    anywhere  FileInfo   flag ProxyExpressEnable`,
  proxy_fcgi: `
    anywhere  FileInfo   1    ProxyFCGIBackendType
    anywhere  FileInfo   2-3  ProxyFCGISetEnvIf`,
  proxy_fdpass: '',
  proxy_ftp: `
    anywhere  -          1    ProxyFtpDirCharset
    anywhere  -          flag ProxyFtpEscapeWildcards ProxyFtpListOnWildcard`,
  proxy_hcheck: `
    global    -          1    ProxyHCTPsize
    anywhere  FileInfo   raw  ProxyHCExpr ProxyHCTemplate`,
  proxy_html: `
    anywhere  -          1    ProxyHTMLBufSize ProxyHTMLCharsetOut ProxyHTMLMaxBufSize
    anywhere  -          1+   ProxyHTMLEvents ProxyHTMLFixups
    anywhere  -          1-2  ProxyHTMLDoctype
    anywhere  -          2+   ProxyHTMLLinks
    anywhere  -          flag ProxyHTMLEnable ProxyHTMLExtended ProxyHTMLInterp ProxyHTMLMeta ProxyHTMLStripComments
    anywhere  -          raw  ProxyHTMLURLMap`,
  proxy_http: '',
  proxy_http2: '',
  proxy_scgi: `
    anywhere  -          1    ProxySCGIInternalRedirect ProxySCGISendfile`,
  proxy_uwsgi: '',
  proxy_wstunnel: `
    anywhere  -          flag ProxyWebsocketFallbackToProxyHttp`,
  xml2enc: `
    global    -          2+   xml2EncAlias
    anywhere  All        1    xml2EncDefault
    anywhere  All        1+   xml2StartParse`,
};
