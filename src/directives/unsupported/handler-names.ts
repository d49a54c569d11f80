/** Which names of handlers stand for something that Apache would run and we cannot. */
import type { ModuleSet } from '../../config/module.ts';
import type { Bytes } from '../../text/bytes.ts';
import { CGI_HANDLER, DIRECTORY_TYPE, REWRITE_HANDLER } from '../handlers.ts';

export const CGI_HANDLERS = [CGI_HANDLER, 'application/x-httpd-cgi'];

const BUILT_IN = new Set([DIRECTORY_TYPE, REWRITE_HANDLER, 'default-handler']);

/** Handlers that we have, each with the modules that bring it. Without one it is as meaningless as in Apache. */
const IMPLEMENTED = new Map<Bytes, readonly string[]>([
  ...CGI_HANDLERS.map((name) => [name, ['cgi', 'cgid']] as const),
  ['server-info', ['info']],
  ['server-status', ['status']],
  ['server-parsed', ['include']],
  ['text/x-server-parsed-html', ['include']],
  ['type-map', ['negotiation']],
  ['application/x-type-map', ['negotiation']],
]);

/** Apache's other handlers, each with its module. */
const LACKING: ReadonlyMap<Bytes, string> = new Map([
  ['application/x-httpd-imap', 'imagemap'],
  ['balancer-manager', 'proxy_balancer'],
  ['dav-handler', 'dav'],
  ['example-hooks-handler', 'example_hooks'],
  ['form-login-handler', 'auth_form'],
  ['form-logout-handler', 'auth_form'],
  ['form-redirect-handler', 'auth_form'],
  ['heartbeat', 'heartmonitor'],
  ['http2-status', 'http2'],
  ['httpd/send-as-is', 'asis'],
  ['imap-file', 'imagemap'],
  ['isapi-handler', 'isapi'],
  ['isapi-isa', 'isapi'],
  ['ldap-status', 'ldap'],
  ['lua-script', 'lua'],
  ['md-status', 'md'],
  ['reflector', 'reflector'],
  ['send-as-is', 'asis'],
]);

/** Refused even with no module loaded for them: the file is a program's source, which may hold passwords. */
export const isApplication = (name: Bytes): boolean => /^proxy[:-]|php|f(ast)?-?cgi|wsgi|scgi/i.test(name);

/** `name` is in lower case. */
export function lacksHandler(name: Bytes, modules: ModuleSet): boolean {
  if (BUILT_IN.has(name)) return false;
  const owners = IMPLEMENTED.get(name);
  if (owners)
    return modules.available.some((one) => one.unsupported && owners.includes(one.name) && modules.has(one.name));
  const module = LACKING.get(name);
  if (module !== undefined) return modules.has(module);
  return isApplication(name) || modules.thirdParty.length > 0;
}

/** A type that only selects a handler. `text/x-php` is none: it is how a site shows source on purpose. */
const MAGIC_TYPE = /^(application\/x-(httpd|mapp|lsphp|f(ast)?cgi|wsgi)|httpd\/|[^/]+$|proxy:)/;

/** `type` is in lower case, and without parameters. */
export const lacksType = (type: Bytes, modules: ModuleSet): boolean =>
  MAGIC_TYPE.test(type) && lacksHandler(type, modules);
