/** The icons, style sheets and pictures that pages need, fetched as the visitor and stored beside the pages. */
import { type Body, collect, textBody } from '../../request/body.ts';
import type { Request } from '../../request/request.ts';
import { mediaTypeOf, run } from '../../request/run.ts';
import { type Bytes, fromBuffer, lowerCase } from '../../text/bytes.ts';
import { nameOf } from '../../text/path.ts';
import { ASSET_FOLDER, assetPath, relativeLink } from '../names.ts';
import type { Output } from '../output/index.ts';
import type { Visitor } from '../visitor.ts';
import { rewriteCss } from './rewrite.ts';
import { requestTarget, type Target, targetOf, worksAnywhere } from './target.ts';

const MAX_STYLE_SHEET_BYTES = 16 * 1024 * 1024;

const typeOf = ({ contentType }: Request): Bytes => lowerCase(mediaTypeOf(contentType));

/** A static host goes by the extension, and a thumbnail need not have the type of its picture. */
function extensionOf(request: Request): string {
  const byType = /^(?:image|text)\/(jpeg|png|gif|webp|avif|svg|css)\b/.exec(typeOf(request))?.[1];
  return byType ?? /\.(\w{1,10})$/.exec(request.filename)?.[1] ?? 'bin';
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
    if (!this.paths.has(url))
      this.paths.set(url, await this.visitor.visit(url, (request) => this.store(url, target, request)));
    const path = this.paths.get(url);
    return path && relativeLink(folder, path) + target.fragment;
  }

  private async store(url: Bytes, { uri }: Target, resolved: Request): Promise<Bytes | undefined> {
    const { request, result } = await run(resolved);
    if (typeof result === 'number' || request.status !== 200 || request.file?.kind !== 'file') return undefined;
    const path = assetPath(url, nameOf(uri), extensionOf(request));
    // Style sheets may import one another.
    this.paths.set(url, path);
    const body = path.endsWith('.css') ? await this.relinked(result, uri) : result;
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
