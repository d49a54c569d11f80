/** Answers `photo.jpg?thumbnail=320x320`. Whenever it declines, the client gets the image itself. */
import { type Body, bufferBody, EMPTY_BODY, withoutRanges } from '../../../request/body.ts';
import { checkConditions, setLastModified } from '../../../request/conditions.ts';
import { settle } from '../../../request/exchange.ts';
import { ruleMethod } from '../../../request/methods.ts';
import type { Request } from '../../../request/request.ts';
import { templateFor } from '../choice.ts';
import { isPlainFile } from '../plain-file.ts';
import { TemplateError } from '../problem.ts';
import { canShrink, queryFor, THUMBNAIL_TYPE, thumbnailOf } from './make.ts';

export const asksForThumbnail = (request: Request): boolean =>
  request.query?.startsWith('thumbnail=') === true &&
  ruleMethod(request.method) === 'GET' &&
  isPlainFile(request) &&
  canShrink({ contentType: request.contentType, size: request.file?.size });

export async function sendThumbnail(request: Request): Promise<Body | undefined> {
  const template = await settle(() => templateFor(request));
  if (!template || template instanceof TemplateError) return undefined;
  // Only the sizes that the template links to, so that a client cannot order endless others.
  const box = template.compiled.thumbnails.find((one) => queryFor(one) === request.query);
  const thumbnail = box && (await thumbnailOf(request, box));
  if (!thumbnail || !request.file) return undefined;

  request.contentType = THUMBNAIL_TYPE;
  setLastModified(request, request.file.modified);
  const unmet = checkConditions(request);
  if (unmet === undefined) return withoutRanges(bufferBody(thumbnail));
  request.status = unmet;
  return EMPTY_BODY;
}
