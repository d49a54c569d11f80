/** The icons, style sheets and pictures that pages need, fetched as the visitor and stored beside the pages. */
import { canShrink, thumbnailOf } from '../../directives/index-template/thumbnails/make.ts';
import { type Body, bufferBody, collect, textBody } from '../../request/body.ts';
import type { Request } from '../../request/request.ts';
import { mediaTypeOf, run } from '../../request/run.ts';
import { type Bytes, fromBuffer, lowerCase } from '../../text/bytes.ts';
import { nameOf } from '../../text/path.ts';
import { ASSET_FOLDER, assetPath, relativeLink } from '../names.ts';
import type { Output } from '../output/index.ts';
import type { Visitor } from '../visitor.ts';
import { isSentAsItIs } from './files.ts';
import { rewriteCss } from './rewrite.ts';
import { requestTarget, type Target, targetOf, worksAnywhere } from './target.ts';

const MAX_STYLE_SHEET_BYTES = 16 * 1024 * 1024;

const typeOf = ({ contentType }: Request): Bytes => lowerCase(mediaTypeOf(contentType));

/** A static host goes by the extension alone. */
function extensionOf(request: Request): string {
  const byType = /^(?:image|text)\/(jpeg|png|gif|webp|avif|svg|css)\b/.exec(typeOf(request))?.[1];
  return byType ?? /\.(\w{1,10})$/.exec(request.filename)?.[1] ?? 'bin';
}

interface Content {
  readonly body: Body;
  readonly extension: string;
}

async function contentOf(resolved: Request): Promise<Content | undefined> {
  const { request, result } = await run(resolved);
  if (typeof result === 'number' || request.status !== 200 || request.kind !== 'file') return undefined;
  return { body: result, extension: extensionOf(request) };
}

/** The server makes only those of the configured template, and the export may have been given another. */
async function thumbnailFor(request: Request): Promise<Content | undefined> {
  const [, width, height] = /^thumbnail=([1-9]\d{0,3})x([1-9]\d{0,3})$/.exec(request.query ?? '') ?? [];
  const isPicture = width !== undefined && canShrink({ contentType: request.contentType, size: request.file?.size });
  if (!isPicture || !(await isSentAsItIs(request))) return undefined;
  const thumbnail = await thumbnailOf(request, { width: Number(width), height: Number(height) });
  return thumbnail && { body: bufferBody(thumbnail), extension: 'webp' };
}

export class Assets {
  private readonly paths = new Map<Bytes, Bytes | undefined>();

  constructor(
    private readonly visitor: Visitor,
    private readonly output: Output,
  ) {}

  /** The link to it from `folder` in the output. Undefined if the visitor cannot have it. */
  async link(folder: Bytes, target: Target): Promise<Bytes | undefined> {
    const url = requestTarget(target);
    const fetchBy = (get: typeof contentOf): Promise<Bytes | undefined> =>
      this.visitor.visit(url, async (request) => this.store(url, target, await get(request)));
    if (!this.paths.has(url)) this.paths.set(url, (await fetchBy(thumbnailFor)) ?? (await fetchBy(contentOf)));
    const path = this.paths.get(url);
    return path && relativeLink(folder, path) + target.fragment;
  }

  private async store(url: Bytes, { uri }: Target, content: Content | undefined): Promise<Bytes | undefined> {
    if (!content) return undefined;
    const path = assetPath(url, nameOf(uri), content.extension);
    // Style sheets may import one another.
    this.paths.set(url, path);
    const body = content.extension === 'css' ? await this.relinked(content.body, uri) : content.body;
    return body && (await this.output.write(path, body)) ? path : undefined;
  }

  private async relinked(styleSheet: Body, uri: Bytes): Promise<Body | undefined> {
    const css = await collect(styleSheet, MAX_STYLE_SHEET_BYTES);
    const map = async (link: Bytes): Promise<Bytes | undefined> => {
      if (worksAnywhere(link)) return link;
      const target = targetOf(link, uri);
      return target && this.link(ASSET_FOLDER, target);
    };
    return css && textBody(await rewriteCss(fromBuffer(css), map));
  }
}
