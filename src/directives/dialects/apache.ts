/** Apache 1.3, 2.0 and 2.2. */
import type { Bytes } from '../../text/bytes.ts';
import { defaultType } from './default-type.ts';
import { each, type Layer, translated } from './layer.ts';
import { mixedOptions } from './mixed-options.ts';
import { type ModuleFacts, moduleList, moduleNames, type OldModule } from './module-names.ts';
import { fancyIndexing, insertStems } from './old-listings.ts';
import { ports } from './ports.ts';
import { release } from './release.ts';
import { separateSatisfy } from './satisfy.ts';
import { guards, ignored, inert } from './tables.ts';
import { threeFiles } from './three-files.ts';

const was = (sourceFile: string, ...successors: string[]): OldModule => ({ sourceFile, successors });

/** Later files often keep the names of earlier releases, so every dialect knows them all. */
export const MODULE_FACTS: ModuleFacts = {
  old: {
    access: was('mod_access.c'),
    action: was('mod_actions.c', 'actions'),
    agent_log: was('mod_log_agent.c'),
    anon_auth: was('mod_auth_anon.c', 'authn_anon'),
    auth: was('mod_auth.c', 'auth_basic', 'authn_file', 'authz_user', 'authz_groupfile'),
    auth_anon: was('mod_auth_anon.c', 'authn_anon'),
    auth_dbm: was('mod_auth_dbm.c', 'auth_basic', 'authn_dbm', 'authz_dbm', 'authz_user'),
    auth_ldap: was('mod_auth_ldap.c', 'auth_basic', 'authnz_ldap', 'authz_user'),
    authn_alias: was('mod_authn_alias.c'),
    authn_default: was('mod_authn_default.c'),
    authz_default: was('mod_authz_default.c'),
    config_log: was('mod_log_config.c', 'log_config'),
    db_auth: was('mod_auth_db.c', 'auth_basic', 'authz_user'),
    dbm_auth: was('mod_auth_dbm.c', 'auth_basic', 'authn_dbm', 'authz_dbm', 'authz_user'),
    digest: was('mod_digest.c', 'auth_digest'),
    digest_auth: was('mod_auth_digest.c', 'auth_digest'),
    disk_cache: was('mod_disk_cache.c', 'cache_disk'),
    imap: was('mod_imap.c', 'imagemap'),
    includes: was('mod_include.c', 'include'),
    mem_cache: was('mod_mem_cache.c'),
    mmap_static: was('mod_mmap_static.c', 'file_cache'),
    referer_log: was('mod_log_referer.c'),
  },
  standard: `action actions alias asis auth auth_basic authn_file authz_groupfile authz_user autoindex cgi dir env
    imagemap imap include includes mime negotiation setenvif status userdir`,
  builtIn: `access access_compat auth auth_basic authn_core authn_file authz_core authz_groupfile authz_host
    authz_user filter mpm_prefork`,
  hidden: /^(access_compat|auth[nz]_core)$/,
};

const NOT_IN_2_2 = /^(access|auth|access_compat|auth[nz]_core)$/;
const NOT_BEFORE_2_2 = /^(access_compat|auth_basic|auth[nz]_\w+)$/;

/** Before 2.4 a piped log always ran in a shell. */
const inShell = (target: Bytes): Bytes => target.replace(/^\|(?![|$])/, () => '|$');

/** What holds for every server before Apache 2.4, IBM's included. */
export const before24 = (): Layer[] => [
  mixedOptions,
  defaultType,
  separateSatisfy,
  {
    adds: inert(`
      global    -          1    AcceptMutex LockFile RewriteLock SSLMutex SSLStaplingMutex WatchdogMutexPath
      server    -          1    DumpIOLogLevel RewriteLog RewriteLogLevel SSLLog SSLLogLevel
      server    -          1    MCacheMaxObjectCount MCacheMaxObjectSize MCacheMaxStreamingBuffer MCacheMinObjectSize
      server    -          1    MCacheRemovalAlgorithm MCacheSize
      directory AuthConfig flag AuthAuthoritative AuthDBMAuthoritative AuthDefaultAuthoritative
      directory AuthConfig flag AuthzDBMAuthoritative AuthzDefaultAuthoritative AuthzGroupFileAuthoritative
      directory AuthConfig flag AuthzLDAPAuthoritative AuthzOwnerAuthoritative AuthzUserAuthoritative`),
    changes: {
      KeepAlive: translated((value) => (/^(off|0)$/i.test(value) ? 'Off' : 'On')),
      ...each('ErrorLog CustomLog TransferLog', translated(inShell)),
    },
    defaults: [
      'Options All',
      'FileETag All',
      'Timeout 300',
      'IndexOptions +UseOldDateFormat',
      '<Directory />',
      'SSILegacyExprParser On',
      '</Directory>',
    ],
  },
];

/** Before 2.2 a module checked passwords as soon as its own directive stood there, with no `AuthBasicProvider`. */
export const before22 = (): Layer => ({
  adds: guards(`
    directory AuthConfig raw  Anonymous AuthDBGroupFile AuthDBMGroupFile AuthDBMUserFile AuthDBUserFile
    directory AuthConfig raw  AuthDigestFile AuthDigestGroupFile AuthLDAPURL`),
  defaults: ['UseCanonicalName On', 'UseCanonicalPhysicalPort On'],
});

const before20 = (): Layer => ({
  adds: {
    ...inert(`
      global    -          1    ServerType
      global    -          flag ShmemUIDisUser
      directory AuthConfig flag Anonymous_Authoritative AuthDBAuthoritative`),
    ...ignored(`
      server    -          1    AgentLog CookieLog RefererLog
      server    -          1+   RefererIgnore
      global    -          flag ProtocolReqCheck
      anywhere  Options    flag CGICommandArgs`),
  },
  defaults: ['BindAddress *'],
});

const oldApache = (): Layer[] => [
  ...before24(),
  moduleList(MODULE_FACTS),
  ports,
  fancyIndexing,
  { defaults: ['<Directory />', 'AllowOverride All', '</Directory>'] },
];

export const apache22 = (): Layer[] => [
  ...oldApache(),
  release('2.2.34'),
  moduleNames({ ...MODULE_FACTS, hidden: NOT_IN_2_2 }),
];
export const apache20 = (): Layer[] => [
  ...oldApache(),
  release('2.0.65'),
  moduleNames({ ...MODULE_FACTS, hidden: NOT_BEFORE_2_2 }),
  before22(),
];
export const apache13 = (): Layer[] => [
  ...oldApache(),
  release('1.3.42'),
  moduleNames({ ...MODULE_FACTS, hidden: NOT_BEFORE_2_2 }),
  before22(),
  before20(),
  threeFiles,
  insertStems,
];
