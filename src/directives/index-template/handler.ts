import { formatDiagnostic } from '../../config/diagnostic.ts';
import { listDirectory, type Scanned } from '../../listing/cache.ts';
import { unpack } from '../../listing/model.ts';
import { indexSettings } from '../../listing/settings.ts';
import { viewOf } from '../../listing/view.ts';
import { RenderingStopped } from '../../render/template/meter.ts';
import { type Body, bufferBody, concatBodies, withoutRanges } from '../../request/body.ts';
import { settle } from '../../request/exchange.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import { RegexTimeout } from '../../text/pcre/regex.ts';
import { getsListing } from '../autoindex/handler.ts';
import { type LoadedTemplate, templateFor, templateSettings } from './choice.ts';
import { TemplateError } from './problem.ts';
import { renderFolder, withDetails } from './render-folder.ts';
import { asksForThumbnail, sendThumbnail } from './thumbnails/handler.ts';

const MODULE = 'index_template';

const bodyOf = (pieces: readonly Buffer[]): Body => ({
  length: pieces.reduce((sum, piece) => sum + piece.length, 0),
  chunks: () => pieces,
});

/** The whole page is made before any of it is sent, so that one which passes a limit gets a clean error. */
async function render(request: Request, template: LoadedTemplate, scanned: Scanned): Promise<Body> {
  const pieces: Body[] = [];
  await renderFolder(
    template,
    { request, listing: unpack(scanned.listing) },
    (piece) => void pieces.push(bufferBody(piece)),
    {
      share: async (key, make) => (await scanned.body(key, () => make().then(bodyOf))).chunks(),
    },
  );
  return withoutRanges(concatBodies(pieces));
}

async function list(request: Request): Promise<Body | Status | undefined> {
  const template = await settle(() => templateFor(request));
  if (!template) return undefined;
  if (template instanceof TemplateError) {
    const { choice } = request.settings.of(templateSettings);
    return request.fail(500, MODULE, formatDiagnostic(template.toDiagnostic(choice?.place)));
  }
  const settings = request.settings.of(indexSettings);
  const scanned = await listDirectory(request, withDetails(viewOf(settings, request.query)));
  if (typeof scanned === 'number') return scanned;
  try {
    const page = await render(request, template, scanned);
    request.contentType = `${settings.contentType};charset=${settings.charset ?? 'UTF-8'}`;
    return page;
  } catch (error) {
    if (!(error instanceof RenderingStopped || error instanceof RegexTimeout)) throw error;
    return request.fail(500, MODULE, `the template for ${request.uri} is stopped: ${error.message}`);
  }
}

export function handleWithTemplate(request: Request): Promise<Body | Status | undefined> | undefined {
  if (!request.settings.of(templateSettings).choice) return undefined;
  if (getsListing(request)) return list(request);
  return asksForThumbnail(request) ? sendThumbnail(request) : undefined;
}
