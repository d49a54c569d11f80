/** Output filters that we lack. One that would run or redact the content must not simply be left out. */
import type { ModuleSet } from '../../config/module.ts';
import { type Body, EMPTY_BODY, textBody } from '../../request/body.ts';
import { FilterRank, type OutputFilter, outputFilters } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { statusPage } from '../../request/status-page.ts';
import type { Bytes } from '../../text/bytes.ts';
import { citeChooser } from './blame.ts';
import { isApplication } from './handler-names.ts';
import { refuse } from './refusal.ts';

/** These change only the form or the pace of the content. Each has its module. */
const HARMLESS: ReadonlyMap<Bytes, string> = new Map([
  ['brotli_compress', 'brotli'],
  ['bucketeer', 'bucketeer'],
  ['buffer', 'buffer'],
  ['cache', 'cache'],
  ['casefilter', 'case_filter'],
  ['data', 'data'],
  ['deflate', 'deflate'],
  ['inflate', 'deflate'],
  ['mod_pagespeed_output_filter', 'pagespeed'],
  ['proxy-html', 'proxy_html'],
  ['rate_limit', 'ratelimit'],
  ['xlateout', 'charset_lite'],
  ['xml2enc', 'xml2enc'],
]);

const EDITING: ReadonlyMap<Bytes, string> = new Map([
  ['includes', 'include'],
  ['sed', 'sed'],
  ['substitute', 'substitute'],
]);

/** `name` is in lower case, and no loaded module of ours provides it. */
export function mustNotBeLeftOut(name: Bytes, modules: ModuleSet): boolean {
  if (HARMLESS.has(name)) return false;
  const module = EDITING.get(name);
  if (module !== undefined) return modules.has(module);
  // These take the names of their filters from the configuration.
  return isApplication(name) || modules.thirdParty.length > 0 || modules.has('ext_filter') || modules.has('lua');
}

/** It is a filter, and not a guard, because mod_filter chooses only once the response is there. */
function withhold(request: Request, name: Bytes): Body {
  const status = refuse(request, `the output filter ${name}${citeChooser(request, 'filter', name)}`);
  if (request.main) return EMPTY_BODY;
  request.status = status;
  request.headersOut.clear();
  request.contentType = 'text/html; charset=iso-8859-1';
  request.contentEncoding = undefined;
  request.contentLanguages = [];
  return textBody(statusPage(status, undefined, ''));
}

export const unsupportedFilters = outputFilters.provideOthers((name, modules): OutputFilter | undefined => {
  if (mustNotBeLeftOut(name, modules)) return { rank: FilterRank.content, run: (request) => withhold(request, name) };
  return modules.has(HARMLESS.get(name) ?? '') ? { rank: FilterRank.content, run: (_, body) => body } : undefined;
});
