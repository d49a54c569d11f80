/** `#exec`, which exists only with mod_cgi or mod_cgid. */
import { run } from '../../request/run.ts';
import { isRedirect } from '../../request/status.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapeHtml } from '../../text/escape.ts';
import { CGI_TYPE } from '../cgi/handler.ts';
import { ScriptError } from '../cgi/launch.ts';
import { Program } from '../cgi/program.ts';
import { cgiModuleOf } from '../cgi/settings.ts';
import { decodeEntities } from './encodings.ts';
import { lookUp } from './file-elements.ts';
import { ElementError, type Page, pairsOf, unknownAttribute } from './page.ts';
import type { Element } from './scanner.ts';
import { shellCommand } from './shell-command.ts';

async function* runCommand(page: Page, written: Bytes): AsyncIterable<Buffer> {
  page.budget.spend('files and programs');
  try {
    yield* (await Program.start(page.request, shellCommand(page, decodeEntities(written)))).output();
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    throw new ElementError(`the command "${written}" failed: ${error.message}`);
  }
}

/** A script that fails leaves no mark in the page, and one that redirects leaves a link. */
async function* runScript(page: Page, written: Bytes): AsyncIterable<Bytes | Buffer> {
  const script = await lookUp(page, 'virtual', written);
  if (script.pathInfo !== '' || script.query !== undefined)
    throw new ElementError(`"${written}" has path info or a query, which needs #include virtual`);
  if (script.file?.kind !== 'file') throw new ElementError(`${script.filename} is not a file`);
  script.pathInfo = page.request.pathInfo;
  script.query = page.request.query;
  script.contentType = CGI_TYPE;
  const { request, result } = await run(script);
  const location = request.headersOut.get('Location');
  if (typeof result !== 'number') yield* result.chunks();
  else if (isRedirect(result) && location !== undefined)
    yield `<a href="${escapeHtml(location)}">${escapeHtml(location)}</a>`;
}

export async function* exec(page: Page, element: Element): AsyncIterable<Bytes | Buffer> {
  if (cgiModuleOf(page.request) === undefined) throw new ElementError('#exec needs mod_cgi or mod_cgid');
  if (!page.mayExecute) throw new ElementError('#exec is not allowed under Options IncludesNOEXEC');
  for (const [name, value] of pairsOf(element)) {
    if (name === 'cmd') yield* runCommand(page, value);
    else if (name === 'cgi') yield* runScript(page, value);
    else throw unknownAttribute(element, name);
  }
}
