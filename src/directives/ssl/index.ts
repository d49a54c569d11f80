import { any, choose, oneOf, raw, word } from '../../config/args.ts';
import { DirectiveError } from '../../config/diagnostic.ts';
import { defineModule } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, upperCase } from '../../text/bytes.ts';
import { requirements } from '../authz-core/rules.ts';
import { expressionFunctions, expressionVariables } from '../expression/types.ts';
import { builtInVariable } from '../expression/variables.ts';
import { logItems, type LogValue } from '../log-config/format.ts';
import { checkAccess, requireClientCertificate, requireSsl } from './access.ts';
import { engineDirectives } from './engine.ts';
import { checkHandshake } from './hosts.ts';
import { changeOptions, type OptionChanges, SSL_OPTIONS, sslSettings } from './settings.ts';
import { setVariables, sslVariable } from './variables.ts';

const OPTION_WORDS = Object.fromEntries(SSL_OPTIONS.map((option) => [option, option]));

/** The older names that `%{...}c` takes. */
const SHORT_NAMES = new Map([
  ['version', 'SSL_PROTOCOL'],
  ['cipher', 'SSL_CIPHER'],
]);

/** Only the first word without a sign drops what came before. */
function readOptions(words: readonly Bytes[], current: OptionChanges | undefined): OptionChanges | undefined {
  const firstUnsigned = words.findIndex((text) => !/^[-+]/.test(text));
  return words.reduce((options, text, index) => {
    const switches = { [choose(OPTION_WORDS, text.replace(/^[-+]/, ''))]: !text.startsWith('-') };
    return changeOptions(options, { isAbsolute: index === firstUnsigned, switches });
  }, current);
}

const textOf = (request: Request, name: Bytes): Bytes => sslVariable(request, name) ?? '';

/** `%{...}x` also knows the server's general variables. */
function anyVariable(name: Bytes): LogValue {
  const general = builtInVariable(upperCase(name));
  return (request) => {
    const text = sslVariable(request, name) ?? general?.({ request, captures: undefined, vary: [] });
    return text === '' ? undefined : text;
  };
}

/** mod_ssl: its settings and its checks of a request. `server/` makes the handshake. */
export const ssl = defineModule({
  name: 'ssl',
  directives: {
    ...engineDirectives,
    SSLOptions: sslSettings.directive({
      args: [any(word('[+|-]option'))],
      override: 'Options',
      help: 'StdEnvVars sets the SSL_* variables; StrictRequire keeps SSLRequireSSL in force under Satisfy Any.',
      apply: ([words], current) => {
        const options = readOptions(words, current.options);
        return options ? { options } : {};
      },
    }),
    SSLRequireSSL: sslSettings.directive({
      args: [],
      override: 'AuthConfig',
      help: 'Refuse requests that do not come over TLS.',
      apply: () => ({ requiresTls: true }),
    }),
    SSLVerifyClient: sslSettings.directive({
      args: [oneOf({ none: false, off: false, optional: true, optional_no_ca: true, require: true, on: true })],
      where: 'anywhere',
      override: 'AuthConfig',
      help: 'Client certificates are not supported: anything but "none" refuses its scope.',
      apply: ([verifiesClient], _, context) => {
        if (verifiesClient) context.warn('refused', 'SSLVerifyClient is not supported, so its scope is refused');
        return { verifiesClient };
      },
    }),
    SSLRequire: sslSettings.directive({
      args: [raw('condition')],
      override: 'AuthConfig',
      support: 'unsupported',
      help: 'Its scope is refused. Use Require expr.',
      apply: ([condition]) => {
        if (condition === '') throw new DirectiveError('the condition is missing');
        return { hasRequirement: true };
      },
    }),
  },
  provides: [
    requirements.provide('ssl', requireSsl),
    requirements.provide('ssl-verify-client', requireClientCertificate),
    expressionVariables.provide('SSL_*', textOf),
    expressionFunctions.provide('ssl', textOf),
    logItems.provide('x', { compile: anyVariable }),
    logItems.provide('c', { compile: (name) => (request) => sslVariable(request, SHORT_NAMES.get(name) ?? '') }),
  ],
  hooks: { received: checkHandshake, access: checkAccess, fixups: setVariables },
});
