/** The access phase: the rules are judged without a user, and once more after a login if that could change them. */
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import { observers } from '../../request/trace.ts';
import { schemeFor } from '../authentication/schemes.ts';
import { authTypeOf } from '../authentication/settings.ts';
import { type Container, decidersOf, judge, nameOfVerdict, type Verdict } from './rules.ts';
import { authzSettings } from './settings.ts';

const deny = (request: Request): Status =>
  request.fail(403, 'authz_core', `client denied by server configuration: ${request.filename}`);

function judgeAll(root: Container, request: Request): Verdict {
  const verdict = judge(root, request);
  const observe = observers.get(request.exchange);
  if (!observe) return verdict;
  for (const { place } of decidersOf(root, request))
    observe({ kind: 'access', request, place, text: nameOfVerdict(verdict), holds: verdict === 'granted' });
  return verdict;
}

function conclude(request: Request, verdict: Verdict, refuse: (request: Request) => Status): Status | undefined {
  if (verdict === 'granted') return undefined;
  if (verdict === 'error') return 500;
  if (typeof verdict === 'string') return refuse(request);
  return request.fail(
    501,
    'authz_core',
    `Require ${verdict.unsupported} is not supported, so ${request.uri} is refused`,
  );
}

function authorizeUser(request: Request, root: Container): Status | undefined {
  const type = authTypeOf(request);
  if (type === undefined) {
    return request.fail(500, 'authz_core', `Require asks for a user, but no AuthType is given for ${request.uri}`);
  }
  const scheme = schemeFor(request, type);
  if (typeof scheme === 'number') return scheme;
  const refuse = (): Status => {
    const status = request.settings.of(authzSettings).forbidOnFailure ? 403 : scheme.challenge(request);
    return request.fail(status, 'authz_core', `user ${request.user ?? ''}: authorization failure for "${request.uri}"`);
  };
  return scheme.logIn(request) ?? conclude(request, judgeAll(root, request), refuse);
}

/** An `AuthType` without a `Require` was meant to guard something. */
function checkUnguarded(request: Request): Status | undefined {
  const type = authTypeOf(request);
  if (type === undefined) return undefined;
  return request.fail(500, 'authz_core', `AuthType ${type} is given without a Require for ${request.uri}`);
}

export function authorize(request: Request): Status | undefined {
  const { root } = request.settings.of(authzSettings);
  if (!root) return checkUnguarded(request);
  const verdict = judgeAll(root, request);
  return verdict === 'needs-user' ? authorizeUser(request, root) : conclude(request, verdict, deny);
}
