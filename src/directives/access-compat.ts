import { many, oneOf, parsed } from '../config/args.ts';
import { badWord, type Place } from '../config/diagnostic.ts';
import type { SettingDirective } from '../config/directive.ts';
import { append } from '../config/growing.ts';
import { defineSettings } from '../config/settings.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import type { Status } from '../request/status.ts';
import { observers } from '../request/trace.ts';
import { looksLikeAddress } from '../text/address.ts';
import { type Bytes, equalsIgnoringCase } from '../text/bytes.ts';
import { isClientInDomain, toSubnet } from './client-tests.ts';

/** A value that holds only for the methods of the `<Limit>` that it stands in. */
export interface Limited<T> {
  readonly value: T;
  readonly coversMethod: (method: Bytes) => boolean;
  readonly place: Place;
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

const lastFor = (choices: readonly Limited<boolean>[], { method }: Request): Limited<boolean> | undefined =>
  choices.findLast(({ coversMethod }) => coversMethod(method));

/** Tells an observer of the line that decides. */
function decide(request: Request, line: Limited<unknown> | undefined, holds: boolean): boolean {
  const text = holds ? 'granted' : 'denied';
  if (line) observers.get(request.exchange)?.({ kind: 'access', request, place: line.place, text, holds });
  return holds;
}

/** `Order` gives the default. A line of one list makes an exception to it, which a line of the other takes back. */
function isAllowed(request: Request, { allowed, denied, allowsByDefault }: CompatSettings): boolean {
  const findIn = (tests: readonly Limited<ClientTest>[]): Limited<ClientTest> | undefined =>
    tests.find(({ value: matches, coversMethod }) => coversMethod(request.method) && matches(request));
  const order = lastFor(allowsByDefault, request);
  const byDefault = order?.value ?? true;
  const exception = findIn(byDefault ? denied : allowed);
  if (!exception) return decide(request, order, byDefault);
  const lastWord = findIn(byDefault ? allowed : denied);
  return lastWord ? decide(request, lastWord, byDefault) : decide(request, exception, !byDefault);
}

function checkAccess(request: Request): 'done' | Status | undefined {
  const settings = request.settings.of(compatSettings);
  if (settings === NOTHING) return undefined;
  const allowed = isAllowed(request, settings);
  const satisfy = lastFor(settings.satisfyAny, request);
  if (satisfy?.value) return allowed && decide(request, satisfy, true) ? 'done' : undefined;
  return allowed
    ? undefined
    : request.fail(403, 'access_compat', `client denied by server configuration: ${request.filename}`);
}

function clientList(list: 'allowed' | 'denied', help: string): SettingDirective {
  return compatSettings.directive({
    args: [oneOf({ from: true }), many(parsed('all|address|domain|env=name', readClientTest))],
    override: 'Limit',
    help,
    apply: ([, tests], current, { scope: { coversMethod }, statement: { place } }) => ({
      [list]: append(
        current[list],
        tests.map((value) => ({ value, coversMethod, place })),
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
      apply: ([value], { allowsByDefault }, { scope: { coversMethod }, statement: { place } }) => ({
        allowsByDefault: append(allowsByDefault, [{ value, coversMethod, place }]),
      }),
    }),
    Satisfy: compatSettings.directive({
      args: [oneOf({ All: false, Any: true })],
      override: 'AuthConfig',
      help: 'Whether a client must pass both Allow and Require, or either.',
      apply: ([value], { satisfyAny }, { scope: { coversMethod }, statement: { place } }) => ({
        satisfyAny: append(satisfyAny, [{ value, coversMethod, place }]),
      }),
    }),
  },
  hooks: { access: checkAccess },
});
