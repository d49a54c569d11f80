/** What a rule does beside rewriting: variables, cookies, the type and the handler. */
import type { Request } from '../../request/request.ts';
import { type Bytes, leadingInteger, lowerCase, splitOnce } from '../../text/bytes.ts';
import { strftime } from '../../text/strftime.ts';
import type { RuleFlags } from './flags.ts';
import type { Pass } from './pass.ts';
import { expand } from './template.ts';

const TYPE_NOTE = 'rewrite-forced-mimetype';
const HANDLER_NOTE = 'rewrite-forced-handler';

function setVariable({ env }: Request, text: Bytes): void {
  const [name, value = ''] = splitOnce(text, ':');
  if (text.startsWith('!')) env.delete(text.slice(1));
  else env.set(name, value);
}

const hasNote = (request: Request | undefined, note: Bytes): boolean =>
  request !== undefined && (request.notes.has(note) || hasNote(request.previous, note));

function cookieAttributes(fields: readonly Bytes[], now: number): Bytes[] {
  const [domain = '', lifetime = '', path = '/', secure = '', httpOnly = '', sameSite = '0'] = fields;
  const minutes = leadingInteger(lifetime);
  return [
    `path=${path}`,
    `domain=${domain}`,
    minutes !== 0 && `expires=${strftime('%a, %d-%b-%Y %H:%M:%S GMT', now + minutes * 60_000, 'GMT')}`,
    /^(secure|true|1)$/i.test(secure) && 'secure',
    /^(httponly|true|1)$/i.test(httpOnly) && 'HttpOnly',
    !/^(false|0)$/i.test(sameSite) && `SameSite=${sameSite}`,
  ].filter((attribute) => attribute !== false);
}

/** Even a sub-request's cookie goes to the client, but only the first of each name. An empty field is no field. */
function setCookie(request: Request, text: Bytes): void {
  const [name, value, ...fields] = text.split(text.startsWith(';') ? ';' : ':').filter(Boolean);
  if (!name || !value || fields.length === 0) return;
  const top = request.outermost;
  // Notes are blind to case, and the names of cookies are not.
  const note = `rewrite-cookie-${Buffer.from(name, 'latin1').toString('hex')}`;
  if (hasNote(top, note)) return;
  top.notes.set(note, '');
  const attributes = cookieAttributes(fields, request.exchange.time);
  top.errorHeadersOut.add('Set-Cookie', [`${name}=${value}`, ...attributes].join('; '));
}

export function setVariablesAndCookies({ variables, cookies }: RuleFlags, pass: Pass): void {
  for (const template of variables) setVariable(pass.request, expand(template, pass));
  for (const template of cookies) setCookie(pass.request, expand(template, pass));
}

/** They have to wait until the other modules have chosen theirs. */
export function rememberTypeAndHandler({ type, handler }: RuleFlags, pass: Pass): void {
  const [forcedType, forcedHandler] = [type && expand(type, pass), handler && expand(handler, pass)];
  if (forcedType) pass.request.notes.set(TYPE_NOTE, lowerCase(forcedType));
  if (forcedHandler) pass.request.notes.set(HANDLER_NOTE, lowerCase(forcedHandler));
}

export function applyTypeAndHandler(request: Request): void {
  request.contentType = request.notes.get(TYPE_NOTE) ?? request.contentType;
  request.handler = request.notes.get(HANDLER_NOTE) ?? request.handler;
}
