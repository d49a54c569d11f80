import { many, oneOf, parsed } from '../config/args.ts';
import { badWord } from '../config/diagnostic.ts';
import type { SettingDirective } from '../config/directive.ts';
import { concat, defineSettings } from '../config/settings.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import type { Status } from '../request/status.ts';
import { looksLikeAddress } from '../text/address.ts';
import { type Bytes, equalsIgnoringCase } from '../text/bytes.ts';
import { isClientInDomain, toSubnet } from './client-tests.ts';

/** A value that holds only for the methods of the `<Limit>` that it stands in. */
interface Limited<T> {
  readonly value: T;
  readonly coversMethod: (method: Bytes) => boolean;
}

type ClientTest = (request: Request) => boolean;

interface CompatSettings {
  readonly allowed: readonly Limited<ClientTest>[];
  readonly denied: readonly Limited<ClientTest>[];
  readonly allowsByDefault: readonly Limited<boolean>[];
  readonly satisfyAny: readonly Limited<boolean>[];
}

const NOTHING: CompatSettings = { allowed: [], denied: [], allowsByDefault: [], satisfyAny: [] };

// Nothing is inherited: a section with any one of these directives starts from scratch.
export const compatSettings = defineSettings<CompatSettings>({
  defaults: NOTHING,
  merge: (_, add) => ({ ...NOTHING, ...add }),
});

function readClientTest(text: Bytes): ClientTest {
  const [, negation, variable] = /^env=(!?)(.*)$/is.exec(text) ?? [];
  if (variable !== undefined) return (request) => request.env.has(variable) !== (negation === '!');
  if (equalsIgnoringCase(text, 'all')) return () => true;
  if (text.includes('#')) throw badWord(text, 'a host: a comment must have a line of its own');
  if (!looksLikeAddress(text) && !text.includes('/')) return (request) => isClientInDomain(request, text);
  const contains = toSubnet(text);
  return (request) => contains(request.clientAddress);
}

const lastFor = (choices: readonly Limited<boolean>[], { method }: Request): boolean | undefined =>
  choices.findLast(({ coversMethod }) => coversMethod(method))?.value;

function isAllowed(request: Request, { allowed, denied, allowsByDefault }: CompatSettings): boolean {
  const isIn = (tests: readonly Limited<ClientTest>[]): boolean =>
    tests.some(({ value: matches, coversMethod }) => coversMethod(request.method) && matches(request));
  return (lastFor(allowsByDefault, request) ?? true) ? !isIn(denied) || isIn(allowed) : isIn(allowed) && !isIn(denied);
}

function checkAccess(request: Request): 'done' | Status | undefined {
  const settings = request.settings.of(compatSettings);
  if (settings === NOTHING) return undefined;
  const allowed = isAllowed(request, settings);
  if (lastFor(settings.satisfyAny, request)) return allowed ? 'done' : undefined;
  return allowed
    ? undefined
    : request.fail(403, 'access_compat', `client denied by server configuration: ${request.filename}`);
}

function clientList(list: 'allowed' | 'denied', help: string): SettingDirective {
  return compatSettings.directive({
    args: [oneOf({ from: true }), many(parsed('all|address|domain|env=name', readClientTest))],
    override: 'Limit',
    help,
    apply: ([, tests], current, { scope: { coversMethod } }) => ({
      [list]: concat(
        current[list],
        tests.map((value) => ({ value, coversMethod })),
      ),
    }),
  });
}

/** mod_access_compat: the access rules of Apache 2.2. */
export const accessCompat = defineModule({
  name: 'access_compat',
  directives: {
    Allow: clientList('allowed', 'The clients that are let in.'),
    Deny: clientList('denied', 'The clients that are kept out.'),
    Order: compatSettings.directive({
      args: [oneOf({ 'Deny,Allow': true, 'Allow,Deny': false, 'Mutual-failure': false })],
      override: 'Limit',
      help: 'The second word wins when both or neither of Allow and Deny match.',
      apply: ([value], { allowsByDefault }, { scope: { coversMethod } }) => ({
        allowsByDefault: concat(allowsByDefault, [{ value, coversMethod }]),
      }),
    }),
    Satisfy: compatSettings.directive({
      args: [oneOf({ All: false, Any: true })],
      override: 'AuthConfig',
      help: 'Whether a client must pass both Allow and Require, or either.',
      apply: ([value], { satisfyAny }, { scope: { coversMethod } }) => ({
        satisfyAny: concat(satisfyAny, [{ value, coversMethod }]),
      }),
    }),
  },
  hooks: { access: checkAccess },
});
