import { defineSettings } from '../../config/settings.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, equalsIgnoringCase } from '../../text/bytes.ts';
import type { StringExpression } from '../expression/index.ts';

interface AuthnSettings {
  readonly type: StringExpression | undefined;
  readonly realm: StringExpression | undefined;
}

export const authnSettings = defineSettings<AuthnSettings>({ defaults: { type: undefined, realm: undefined } });

/** Undefined without an `AuthType`, and under `AuthType None`. */
export function authTypeOf(request: Request): Bytes | undefined {
  const type = request.settings.of(authnSettings).type?.(request);
  return type === undefined || equalsIgnoringCase(type, 'None') ? undefined : type;
}

/** Escaped to stand between quotes. A quote that is already escaped stays as it is. */
export function realmOf(request: Request): Bytes | undefined {
  const realm = request.settings.of(authnSettings).realm?.(request);
  return realm?.replace(/\\.|"/gs, (match) => (match === '"' ? '\\"' : match));
}
