/** The core's say in the variables that scripts and server-side includes get. */
import { flag, oneOf, parsed } from '../../config/args.ts';
import { badWord } from '../../config/diagnostic.ts';
import { defineSettings } from '../../config/settings.ts';

interface ScriptVariableSettings {
  readonly passesCredentials: boolean;
  readonly requestUri: 'original' | 'current';
  readonly qualifiesRedirectUrl: boolean;
}

export const scriptVariableSettings = defineSettings<ScriptVariableSettings>({
  defaults: { passesCredentials: false, requestUri: 'original', qualifiesRedirectUrl: false },
});

const adjustableVariable = parsed('REQUEST_URI', (name) => {
  if (name !== 'REQUEST_URI') throw badWord(name, 'REQUEST_URI, the only variable that has rules');
});

export const scriptVariableDirectives = {
  CGIPassAuth: scriptVariableSettings.directive({
    args: [flag],
    override: 'AuthConfig',
    help: 'Let scripts see the Authorization and Proxy-Authorization headers.',
    apply: ([on]) => ({ passesCredentials: on }),
  }),
  CGIVar: scriptVariableSettings.directive({
    args: [adjustableVariable, oneOf({ 'original-uri': 'original', 'current-uri': 'current' })],
    override: 'FileInfo',
    help: 'Whether REQUEST_URI is what the client asked for, or the path after internal redirects.',
    apply: ([, rule]) => ({ requestUri: rule }),
  }),
  QualifyRedirectURL: scriptVariableSettings.directive({
    args: [flag],
    override: 'FileInfo',
    help: 'Make REDIRECT_URL a full URL.',
    apply: ([on]) => ({ qualifiesRedirectUrl: on }),
  }),
};
