/** The ways in which a client can log in: the values of `AuthType`. */
import { type ModuleSet, Registry } from '../../config/module.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';

export interface Scheme {
  /** Sets `request.user`, or returns the status that ends the request. */
  readonly logIn: (request: Request) => Status | undefined;
  /** Adds the header that asks for credentials, and returns the status that goes with it. */
  readonly challenge: (request: Request) => Status;
}

/** By name in lower case. */
export const schemes = new Registry<Scheme>();

/** Whether Apache may know this `AuthType`, though htindex does not. A third-party module could bring any. */
export function isUnsupportedType(type: Bytes, modules: ModuleSet): boolean {
  const name = lowerCase(type);
  if (name === 'none' || name === 'basic') return false;
  return name === 'digest' || name === 'form' || modules.thirdParty.length > 0;
}

/** The scheme for an `AuthType`, or the status that refuses a request under it. */
export function schemeFor(request: Request, type: Bytes): Scheme | Status {
  const { modules } = request.site.config.environment;
  const scheme = modules.entries(schemes).get(lowerCase(type));
  if (scheme) return scheme;
  return isUnsupportedType(type, modules)
    ? request.fail(501, 'authn_core', `AuthType ${type} is not supported, so ${request.uri} is refused`)
    : request.fail(500, 'authn_core', `no loaded module knows AuthType ${type}, which guards ${request.uri}`);
}
