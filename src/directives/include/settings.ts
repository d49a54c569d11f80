import { flag, oneOf, parsed, word } from '../../config/args.ts';
import { badWord } from '../../config/diagnostic.ts';
import { OVERRIDE_CLASSES } from '../../config/directive.ts';
import { defineSettings } from '../../config/settings.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';

interface IncludeSettings {
  readonly startTag: Bytes;
  readonly endTag: Bytes;
  readonly errorMessage: Bytes;
  readonly timeFormat: Bytes;
  readonly undefinedEcho: Bytes;
  readonly executeBit: 'off' | 'on' | 'full';
  readonly usesLegacyGrammar: boolean;
  readonly keepsLastModified: boolean;
  readonly keepsETag: boolean;
}

export const includeSettings = defineSettings<IncludeSettings>({
  defaults: {
    startTag: '<!--#',
    endTag: '-->',
    errorMessage: '[an error occurred while processing this directive]',
    timeFormat: '%A, %d-%b-%Y %H:%M:%S %Z',
    undefinedEcho: '(none)',
    executeBit: 'off',
    usesLegacyGrammar: false,
    keepsLastModified: false,
    keepsETag: false,
  },
});

const tag = parsed('tag', (text) => {
  if (/[\t-\r ]/.test(text)) throw badWord(text, 'a tag without white space');
  return text;
});

export const includeDirectives = {
  XBitHack: includeSettings.directive({
    args: [oneOf({ Off: 'off', On: 'on', Full: 'full' })],
    override: 'Options',
    help: 'Parse HTML files that their owner may execute. With Full, those that the group may execute can be cached.',
    apply: ([executeBit]) => ({ executeBit }),
  }),
  SSIStartTag: includeSettings.directive({
    args: [tag],
    where: 'server',
    help: 'The text that starts an element.',
    apply: ([startTag]) => ({ startTag }),
  }),
  SSIEndTag: includeSettings.directive({
    args: [tag],
    where: 'server',
    help: 'The text that ends an element.',
    apply: ([endTag]) => ({ endTag }),
  }),
  SSIErrorMsg: includeSettings.directive({
    args: [word('text')],
    override: OVERRIDE_CLASSES,
    help: 'What stands in place of an element that fails.',
    apply: ([errorMessage]) => ({ errorMessage }),
  }),
  SSITimeFormat: includeSettings.directive({
    args: [word('format')],
    override: OVERRIDE_CLASSES,
    help: 'How dates are shown, in the codes of strftime.',
    apply: ([timeFormat]) => ({ timeFormat }),
  }),
  SSIUndefinedEcho: includeSettings.directive({
    args: [word('text')],
    override: OVERRIDE_CLASSES,
    help: 'What #echo shows for a variable that is not set.',
    apply: ([undefinedEcho]) => ({ undefinedEcho }),
  }),
  SSILegacyExprParser: includeSettings.directive({
    args: [flag],
    override: 'Limit',
    help: 'Read #if and #elif in the grammar of Apache 2.2.',
    apply: ([on]) => ({ usesLegacyGrammar: on }),
  }),
  SSILastModified: includeSettings.directive({
    args: [flag],
    override: 'Limit',
    help: 'Send Last-Modified with parsed pages.',
    apply: ([on]) => ({ keepsLastModified: on }),
  }),
  SSIETag: includeSettings.directive({
    args: [flag],
    override: 'Limit',
    help: 'Send ETag with parsed pages.',
    apply: ([on]) => ({ keepsETag: on }),
  }),
};

const GROUP_EXECUTES = 0o010;

/** Whether the author has promised that the page changes only when its file does. */
export const isCacheable = ({ settings, file }: Request): boolean =>
  settings.of(includeSettings).executeBit === 'full' && ((file?.mode ?? 0) & GROUP_EXECUTES) !== 0;
