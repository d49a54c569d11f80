/** Runs a file as a CGI script, and turns what it writes into the response. */
import { Option } from '../../config/options.ts';
import { structure } from '../../config/structure.ts';
import { EMPTY_BODY, streamBody } from '../../request/body.ts';
import { checkConditions } from '../../request/conditions.ts';
import type { Handled } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { handlerOf } from '../../request/run.ts';
import { forbidsBody } from '../../request/status.ts';
import { nameOf } from '../../text/path.ts';
import { contentSettings } from '../core/content.ts';
import { BodyError, refuseBody, takeBody } from '../core/request-body.ts';
import { CGI_HANDLER, SCRIPT_ALIAS_NOTE } from '../handlers.ts';
import { applyHead, applyWholeHead } from './head.ts';
import { ScriptError } from './launch.ts';
import { Program } from './program.ts';
import { argumentsOf } from './query.ts';
import { logFailure } from './script-log.ts';
import { cgiModuleOf } from './settings.ts';
import { addScriptVariables } from './variables.ts';

/** The type that stands for the handler. */
export const CGI_TYPE = 'application/x-httpd-cgi';

const writesWholeResponse = ({ filename }: Request): boolean => nameOf(filename).startsWith('nph-');

function checkRunnable(request: Request): void {
  const { settings, notes, file, pathInfo } = request;
  if (!(settings.of(structure).options.enabled & Option.ExecCGI) && notes.get(SCRIPT_ALIAS_NOTE) !== CGI_HANDLER)
    throw new ScriptError('Options does not allow ExecCGI', 403);
  if (request.main && writesWholeResponse(request)) throw new ScriptError('an nph- script cannot be included', 403);
  if (!file) throw new ScriptError('it does not exist', 404);
  if (file.kind !== 'file') throw new ScriptError('it is not a file', 403);
  if (pathInfo !== '' && settings.of(contentSettings).acceptPathInfo === false)
    throw new ScriptError(`AcceptPathInfo is Off, and the URL goes on with ${pathInfo}`, 404);
}

/** The body goes to one script at most, and never to an included one or an error document. */
const inputOf = (request: Request): AsyncIterable<Buffer> | undefined =>
  request.main || request.status !== 200 ? undefined : takeBody(request);

/** What the headers make of the response, if the script's content has no part in it. */
function answerWithoutContent(request: Request, hasStatus: boolean): Handled | undefined {
  const unmet = hasStatus ? undefined : checkConditions(request);
  if (unmet === 412) return unmet;
  request.status = unmet ?? request.status;
  if (forbidsBody(request.status)) return EMPTY_BODY;

  const location = request.headersOut.get('Location');
  if (location === undefined || request.status !== 200) return undefined;
  if (location === '') request.headersOut.delete('Location');
  if (!location.startsWith('/')) return 302;
  request.method = 'GET';
  request.headersIn.delete('Content-Length');
  return { redirectTo: location };
}

async function answer(request: Request, program: Program): Promise<Handled> {
  if (writesWholeResponse(request)) {
    await applyWholeHead(request, program);
    return streamBody(program.output());
  }
  const { hasStatus } = await applyHead(request, program);
  const handled = answerWithoutContent(request, hasStatus);
  if (handled === undefined) return streamBody(program.output());
  await program.drain();
  return handled;
}

async function runScript(request: Request): Promise<Handled> {
  let program: Program | undefined;
  try {
    checkRunnable(request);
    await addScriptVariables(request);
    program = await Program.start(
      request,
      { path: request.filename, args: argumentsOf(request.query) },
      inputOf(request),
    );
    return await answer(request, program);
  } catch (error) {
    if (error instanceof BodyError) return refuseBody(request, error);
    if (!(error instanceof ScriptError)) throw error;
    // The script was ended because its client left.
    if (request.exchange.hasEnded) return error.status;
    request.log('error', cgiModuleOf(request) ?? 'cgi', `the script ${request.filename} failed: ${error.message}`);
    await logFailure(request, error, program);
    program?.end();
    return error.status;
  }
}

export function handleScript(request: Request): Promise<Handled> | undefined {
  const handler = handlerOf(request);
  return handler === CGI_HANDLER || handler === CGI_TYPE ? runScript(request) : undefined;
}
