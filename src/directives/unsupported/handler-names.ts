/** Which names of handlers stand for something that Apache would run and we cannot. */
import type { ModuleSet } from '../../config/module.ts';
import type { Bytes } from '../../text/bytes.ts';
import { CGI_HANDLER, DIRECTORY_TYPE, REWRITE_HANDLER } from '../handlers.ts';

export const CGI_HANDLERS = [CGI_HANDLER, 'application/x-httpd-cgi'];

/** Ours, or without their module as meaningless here as in Apache. */
const IMPLEMENTED = new Set([
  ...CGI_HANDLERS,
  DIRECTORY_TYPE,
  REWRITE_HANDLER,
  'default-handler',
  'server-info',
  'server-parsed',
  'text/x-server-parsed-html',
  'type-map',
  'application/x-type-map',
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
  ['server-status', 'status'],
]);

/** Refused even with no module loaded for them: the file is a program's source, which may hold passwords. */
export const isApplication = (name: Bytes): boolean => /^proxy[:-]|php|f(ast)?-?cgi|wsgi|scgi/i.test(name);

/** `name` is in lower case. */
export function lacksHandler(name: Bytes, modules: ModuleSet): boolean {
  if (IMPLEMENTED.has(name)) return false;
  const module = LACKING.get(name);
  if (module !== undefined) return modules.has(module);
  return isApplication(name) || modules.thirdParty.length > 0;
}

/** A type that only selects a handler. `text/x-php` is none: it is how a site shows source on purpose. */
const MAGIC_TYPE = /^(application\/x-(httpd|mapp|lsphp|f(ast)?cgi|wsgi)|httpd\/|[^/]+$|proxy:)/;

/** `type` is in lower case, and without parameters. */
export const lacksType = (type: Bytes, modules: ModuleSet): boolean =>
  MAGIC_TYPE.test(type) && lacksHandler(type, modules);
