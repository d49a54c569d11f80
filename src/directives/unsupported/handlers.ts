/** Files that Apache would hand to a program. A listing shows them, and nothing reads them. */
import type { DirectiveContext, Statement } from '../../config/directive.ts';
import { defineSettings, overlay } from '../../config/settings.ts';
import { ruleMethod } from '../../request/methods.ts';
import type { Request } from '../../request/request.ts';
import { mediaTypeOf } from '../../request/run.ts';
import type { Status } from '../../request/status.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { REWRITE_HANDLER } from '../handlers.ts';
import { citeChooser } from './blame.ts';
import { CGI_HANDLERS, lacksHandler, lacksType } from './handler-names.ts';
import { MOUNT_HANDLER, mountOf } from './mounts.ts';
import { announce, cite, type Effect, type Effects, refuse } from './refusal.ts';

interface Claims {
  /** By the name of a handler or a type, in lower case. */
  readonly byHandler: ReadonlyMap<Bytes, Statement>;
  readonly byMethod: ReadonlyMap<Bytes, Statement>;
}

/** The requests that an unsupported directive takes for itself. */
const claims = defineSettings<Claims>({
  defaults: { byHandler: new Map(), byMethod: new Map() },
  merge: (base, add) => ({
    byHandler: overlay(base.byHandler, add.byHandler),
    byMethod: overlay(base.byMethod, add.byMethod),
  }),
});

function claim({ section, statement }: DirectiveContext, field: keyof Claims, key: Bytes): void {
  section.update(claims, { [field]: overlay(section.own(claims)[field], new Map([[key, statement]])) });
}

/** A script that was meant to run as its owner must not run with the server's rights. */
export const refuseScripts: Effect = (_, context) => {
  for (const name of CGI_HANDLERS) claim(context, 'byHandler', name);
  announce(context, 'CGI scripts get 501');
};

export const HANDLER_EFFECTS: Effects = {
  Action: ([name = ''], context) => {
    claim(context, 'byHandler', lowerCase(name));
    announce(context, 'its files get 501', name);
  },
  Script: ([method = ''], context) => {
    claim(context, 'byMethod', ruleMethod(method));
    announce(context, 'its requests get 501', method);
  },
  SuexecUserGroup: refuseScripts,
  VHostUser: refuseScripts,
};

function claimantOf(request: Request, handler: Bytes): Statement | undefined {
  const { byHandler, byMethod } = request.settings.of(claims);
  const method = ruleMethod(request.method);
  // `Script GET` is only for requests with a query, and comes after mod_autoindex.
  const isScripted = method !== 'GET' || (request.query !== undefined && request.kind !== 'directory');
  const mounted = handler === MOUNT_HANDLER ? mountOf(request) : undefined;
  return mounted ?? byHandler.get(handler) ?? (isScripted ? byMethod.get(method) : undefined);
}

export function guardHandler(request: Request): Status | undefined {
  const { modules } = request.site.config.environment;
  const type = lowerCase(mediaTypeOf(request.contentType));
  const handler = request.handler === undefined ? undefined : lowerCase(request.handler);
  if (handler === REWRITE_HANDLER) return undefined;
  const claimant = claimantOf(request, handler ?? type);
  if (claimant) return refuse(request, cite(claimant));
  if (handler !== undefined && lacksHandler(handler, modules))
    return refuse(request, `the handler ${handler}${citeChooser(request, 'handler', handler)}`);
  // Any other handler might decline, or be meaningless, and leave the source to be sent.
  const overridesType = handler === 'default-handler' || CGI_HANDLERS.includes(handler ?? '');
  if (!overridesType && lacksType(type, modules))
    return refuse(request, `a handler for ${type}${citeChooser(request, 'type', type)}`);
  return undefined;
}
