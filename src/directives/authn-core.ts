import { lenient, word } from '../config/args.ts';
import { badWord } from '../config/diagnostic.ts';
import type { DirectiveContext } from '../config/directive.ts';
import { defineModule } from '../request/module.ts';
import type { Bytes } from '../text/bytes.ts';
import { readAliasBody } from './authentication/alias.ts';
import { findProvider, passwordChecks, providerAliases } from './authentication/providers.ts';
import { isUnsupportedType } from './authentication/schemes.ts';
import { authnSettings } from './authentication/settings.ts';
import { stringExpression } from './expression/index.ts';

function defineAlias(base: Bytes, name: Bytes, context: DirectiveContext): void {
  const { environment } = context;
  const aliases = environment.shared(providerAliases);
  if (name === base || aliases.has(name) || environment.modules.entries(passwordChecks).has(name)) {
    throw badWord(name, 'a new name for a provider');
  }
  const { check } = findProvider(base, context);
  const withSettings = readAliasBody(context);
  aliases.set(name, {
    name,
    check: check && ((request, credentials) => withSettings(request, () => check(request, credentials))),
  });
}

/** mod_authn_core: how a client logs in, and to which realm. */
export const authnCore = defineModule({
  name: 'authn_core',
  directives: {
    AuthType: authnSettings.directive({
      args: [word('None|Basic')],
      override: 'AuthConfig',
      help: 'How a client logs in.',
      apply: ([type], _, context) => {
        if (!type.includes('%{') && isUnsupportedType(type, context.environment.modules)) {
          context.warn('refused', `AuthType ${type} is not supported, so what it guards is refused`);
        }
        return { type: stringExpression(type, context) };
      },
    }),
    AuthName: authnSettings.directive({
      args: [word('realm')],
      override: 'AuthConfig',
      help: 'The name of the area that a password is for.',
      apply: ([realm], _, context) => ({ realm: stringExpression(realm, context) }),
    }),
    '<AuthnProviderAlias': authnSettings.directive({
      args: [word('provider'), lenient(word('alias'))],
      where: 'global',
      help: 'A new name for a password provider with the settings inside.',
      apply: ([base, name], _, context) => {
        defineAlias(base, name, context);
        return {};
      },
    }),
  },
});
