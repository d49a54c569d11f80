/** What a file is sent as, and what is sent for an error. */
import { type Arg, findChoice, oneOf, parsed, word } from '../../config/args.ts';
import { badWord } from '../../config/diagnostic.ts';
import type { DirectiveContext, SettingDirective } from '../../config/directive.ts';
import { put } from '../../config/growing.ts';
import { defineSettings } from '../../config/settings.ts';
import { CORE_DEFAULTS, coreSettings, type ErrorDocument } from '../../request/core-settings.ts';
import type { Request } from '../../request/request.ts';
import { isKnownStatus, type Status } from '../../request/status.ts';
import { type Bytes, equalsIgnoringCase, leadingInteger, lowerCase } from '../../text/bytes.ts';
import { isAbsoluteUrl } from '../../text/path.ts';
import { type StringExpression, stringExpression } from '../expression/index.ts';
import type { Evaluation } from '../expression/types.ts';

interface ContentSettings {
  readonly forcedType: Bytes | undefined;
  readonly forcedHandler: StringExpression | undefined;
  readonly outputFilters: readonly Bytes[];
  /** Undefined leaves it to the handler. */
  readonly acceptPathInfo: boolean | undefined;
}

export const contentSettings = defineSettings<ContentSettings>({
  defaults: { forcedType: undefined, forcedHandler: undefined, outputFilters: [], acceptPathInfo: undefined },
});

export function forceTypeAndHandler(request: Request): undefined {
  const { forcedType, forcedHandler } = request.settings.of(contentSettings);
  if (forcedType !== undefined) request.contentType = forcedType;
  const handler = forcedHandler?.(request);
  if (handler && !equalsIgnoringCase(handler, 'None'))
    request.handler = handler.startsWith('proxy:unix') ? handler : lowerCase(handler);
}

export function addConfiguredFilters(request: Request): void {
  const { outputFilters } = request.settings.of(contentSettings);
  if (outputFilters.length > 0) request.outputFilters = [...request.outputFilters, ...outputFilters];
}

function readStatus(text: Bytes): Status {
  const status = leadingInteger(text);
  if (!isKnownStatus(status)) throw badWord(text, 'a known status code');
  return status;
}

function readErrorDocument(text: Bytes, context: DirectiveContext): ErrorDocument | undefined {
  if (equalsIgnoringCase(text, 'default')) return undefined;
  const kind = text.includes(' ') ? 'text' : text.startsWith('/') ? 'local' : isAbsoluteUrl(text) ? 'remote' : 'text';
  const evaluate = stringExpression(text, context);
  return {
    kind,
    value: (request) => {
      const evaluation: Evaluation = {};
      const value = evaluate(request, evaluation);
      return evaluation.failed ? undefined : value;
    },
  };
}

function rangeLimit(field: 'maxRanges' | 'maxRangeOverlaps' | 'maxRangeReversals', help: string): SettingDirective {
  const limit: Arg<number> = parsed('number|none|default|unlimited', (text) => {
    const named = findChoice({ none: 0, default: CORE_DEFAULTS[field], unlimited: Infinity }, text);
    if (named === undefined && leadingInteger(text) <= 0)
      throw badWord(text, 'none, default, unlimited or a number above zero');
    return named ?? leadingInteger(text);
  });
  return coreSettings.directive({ args: [limit], help, apply: ([value]) => ({ [field]: value }) });
}

export const contentDirectives = {
  ForceType: contentSettings.directive({
    args: [parsed('type|None', lowerCase)],
    override: 'FileInfo',
    help: 'Send every file with this type.',
    apply: ([type]) => ({ forcedType: type === 'none' ? undefined : type }),
  }),
  SetHandler: contentSettings.directive({
    args: [word('handler|None')],
    override: 'FileInfo',
    help: 'Give every request to this handler.',
    apply: ([name], _, context) => ({ forcedHandler: stringExpression(name, context) }),
  }),
  SetOutputFilter: contentSettings.directive({
    args: [word('filter[;filter...]')],
    override: 'FileInfo',
    help: 'Pass every response through these filters.',
    apply: ([names]) => ({ outputFilters: names.split(';').filter(Boolean) }),
  }),
  AcceptPathInfo: contentSettings.directive({
    args: [oneOf({ On: true, Off: false, Default: null })],
    override: 'FileInfo',
    help: 'Serve a file even when the URL goes on after its name.',
    apply: ([accept]) => ({ acceptPathInfo: accept ?? undefined }),
  }),
  AddDefaultCharset: coreSettings.directive({
    args: [word('On|Off|charset')],
    override: 'FileInfo',
    help: 'The charset of text/plain and text/html responses that name none.',
    apply: ([charset]) => ({
      defaultCharset: equalsIgnoringCase(charset, 'Off') ? undefined : charset.replace(/^on$/i, 'iso-8859-1'),
    }),
  }),
  ErrorDocument: coreSettings.directive({
    args: [parsed('status', readStatus), word('text|/path|URL|default')],
    override: 'FileInfo',
    help: 'What to send in place of the built-in page for a status.',
    apply: ([status, text], { errorDocuments }, context) => {
      const document = readErrorDocument(text, context);
      if (status !== 401 || document?.kind !== 'remote')
        return { errorDocuments: put(errorDocuments, status, document) };
      context.warn(
        'ignored',
        'ErrorDocument 401 with a full URL is ignored: after a redirect no client would ask for a password',
      );
      return {};
    },
  }),
  MaxRanges: rangeLimit('maxRanges', 'With more ranges than this, the whole file is sent.'),
  MaxRangeOverlaps: rangeLimit('maxRangeOverlaps', 'With more overlapping ranges than this, the whole file is sent.'),
  MaxRangeReversals: rangeLimit('maxRangeReversals', 'With more backward ranges than this, the whole file is sent.'),
};
