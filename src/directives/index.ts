import type { Module } from '../request/module.ts';
import { accessCompat } from './access-compat.ts';
import { alias } from './alias/index.ts';
import { allowmethods } from './allowmethods.ts';
import { authBasic } from './auth-basic.ts';
import { authnCore } from './authn-core.ts';
import { authnFile } from './authn-file/index.ts';
import { authzCore } from './authz-core/index.ts';
import { authzGroupfile } from './authz-groupfile.ts';
import { authzHost } from './authz-host.ts';
import { authzUser } from './authz-user.ts';
import { autoindexXslt } from './autoindex-xslt/index.ts';
import { autoindex } from './autoindex/index.ts';
import { brotli } from './brotli.ts';
import { completeFromCatalogue } from './catalogue/index.ts';
import { cgid } from './cgi/daemon.ts';
import { cgi } from './cgi/index.ts';
import { core, http } from './core/index.ts';
import { deflate } from './deflate.ts';
import { dir } from './dir.ts';
import { env } from './env.ts';
import { expires } from './expires.ts';
import { filter } from './filter/index.ts';
import { headers } from './headers/index.ts';
import { http2 } from './http2.ts';
import { include } from './include/index.ts';
import { indexCache } from './index-cache.ts';
import { indexFormats } from './index-formats/index.ts';
import { indexTemplate } from './index-template/index.ts';
import { info } from './info.ts';
import { logConfig } from './log-config/index.ts';
import { logio } from './logio.ts';
import { macro } from './macro.ts';
import { mimeMagic } from './mime-magic/index.ts';
import { mime } from './mime/index.ts';
import { negotiation } from './negotiation/index.ts';
import { remoteip } from './remoteip.ts';
import { reqtimeout } from './reqtimeout.ts';
import { rewrite } from './rewrite/index.ts';
import { setenvif } from './setenvif.ts';
import { so } from './so.ts';
import { speling } from './speling.ts';
import { ssl } from './ssl/index.ts';
import { status } from './status/index.ts';
import { uniqueId } from './unique-id.ts';
import { unixd } from './unixd.ts';
import { failClosed } from './unsupported/index.ts';
import { mounts } from './unsupported/mounts.ts';
import { userdir } from './userdir.ts';
import { usertrack } from './usertrack.ts';
import { version } from './version.ts';
import { vhostAlias } from './vhost-alias.ts';

/** Every module. Within each phase of a request, their hooks run in this order. */
export const MODULES: readonly Module[] = completeFromCatalogue([
  core,
  so,
  unixd,
  version,
  failClosed,
  logConfig,
  logio,
  remoteip,
  reqtimeout,
  uniqueId,
  ssl,
  http2,
  macro,
  allowmethods,
  accessCompat,
  authnCore,
  authnFile,
  authBasic,
  authzCore,
  authzHost,
  authzUser,
  authzGroupfile,
  usertrack,
  rewrite,
  mounts,
  alias,
  userdir,
  vhostAlias,
  negotiation,
  mime,
  mimeMagic,
  env,
  speling,
  dir,
  expires,
  filter,
  include,
  deflate,
  brotli,
  headers,
  setenvif,
  cgi,
  cgid,
  status,
  info,
  indexCache,
  indexFormats,
  autoindexXslt,
  indexTemplate,
  autoindex,
  http,
]);
