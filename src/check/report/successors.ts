import { type Bytes, lowerCase } from '../../text/bytes.ts';

/** What Apache 2.4 has in place of the directives of earlier versions. */
const SUCCESSORS: Readonly<Record<string, string>> = {
  'AcceptMutex LockFile RewriteLock SSLMutex SSLStaplingMutex WatchdogMutexPath': 'Mutex',
  'AccessConfig ResourceConfig': 'Include',
  'AddModule ClearModuleList': 'LoadModule alone',
  AgentLog: 'CustomLog FILE "%{User-agent}i"',
  'RefererLog RefererIgnore': 'CustomLog FILE "%{Referer}i -> %U"',
  CookieLog: 'CustomLog FILE "%{cookie}n %r %t"',
  AuthAuthoritative: 'AuthBasicAuthoritative',
  AuthDigestFile: 'AuthUserFile',
  AuthDigestGroupFile: 'AuthGroupFile',
  'AuthDBUserFile AuthDBGroupFile': 'AuthDBMUserFile and AuthDBMGroupFile',
  'AuthzDBMAuthoritative AuthzDefaultAuthoritative AuthzGroupFileAuthoritative': '<RequireAny> or <RequireAll>',
  'AuthzLDAPAuthoritative AuthzOwnerAuthoritative AuthzUserAuthoritative': '<RequireAny> or <RequireAll>',
  BindAddress: 'Listen',
  RewriteLog: 'ErrorLog, with LogLevel rewrite:trace3',
  RewriteLogLevel: 'LogLevel rewrite:trace1 to rewrite:trace8',
  ServerType: 'nothing: it always runs standalone',
};

export function successorOf(name: Bytes): string | undefined {
  return Object.entries(SUCCESSORS).find(([names]) => lowerCase(names).split(' ').includes(lowerCase(name)))?.[1];
}
