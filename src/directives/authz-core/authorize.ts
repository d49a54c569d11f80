import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import { judge } from './rules.ts';
import { authzSettings } from './settings.ts';

export function authorize(request: Request): Status | undefined {
  const { root } = request.settings.of(authzSettings);
  const verdict = root ? judge(root, request) : 'granted';
  if (verdict === 'granted') return undefined;
  if (verdict === 'error' || verdict === 'needs-user') return 500;
  return request.fail(403, 'authz_core', `client denied by server configuration: ${request.filename}`);
}
