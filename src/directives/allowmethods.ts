import { any, word } from '../config/args.ts';
import { badWord, DirectiveError } from '../config/diagnostic.ts';
import { defineSettings } from '../config/settings.ts';
import { KNOWN_METHODS, ruleMethod } from '../request/methods.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import type { Status } from '../request/status.ts';
import { type Bytes, equalsIgnoringCase } from '../text/bytes.ts';

/** An empty list allows every method. */
const methodSettings = defineSettings<{ readonly allowed: readonly Bytes[] }>({ defaults: { allowed: [] } });

function readMethods(names: readonly Bytes[]): Bytes[] {
  if (names.length === 0) throw new DirectiveError('it needs methods, or "reset"', { code: 'argument-count' });
  if (equalsIgnoringCase(names.join(' '), 'reset')) return [];
  const unknown = names.find((name) => !KNOWN_METHODS.has(name));
  if (unknown !== undefined) throw badWord(unknown, 'a known method in capitals');
  return names.map(ruleMethod);
}

function isForbidden({ settings, method }: Request): boolean {
  const { allowed } = settings.of(methodSettings);
  return allowed.length > 0 && !allowed.includes(ruleMethod(method));
}

function checkMethod(request: Request): Status | undefined {
  if (!isForbidden(request)) return undefined;
  return request.fail(405, 'allowmethods', `AllowMethods does not allow ${request.method} for ${request.uri}`);
}

/** No handler has said which methods it takes, so Apache names only TRACE, which the core answers. */
function nameNoMethods(request: Request): void {
  if (request.status !== 405 || !isForbidden(request)) return;
  request.errorHeadersOut.set('Allow', request.errorHeadersOut.get('Allow')?.includes('TRACE') ? 'TRACE' : '');
}

/** mod_allowmethods: the request methods that a section takes. */
export const allowmethods = defineModule({
  name: 'allowmethods',
  directives: {
    AllowMethods: methodSettings.directive({
      args: [any(word('method|reset'))],
      where: 'directory',
      help: 'Answer 405 to every other method.',
      apply: ([names]) => ({ allowed: readMethods(names) }),
    }),
  },
  hooks: { access: checkMethod, errorHeaders: nameNoMethods },
});
