/** Turns the links of a served page into those of a static one. */
import type { Bytes } from '../../text/bytes.ts';
import { withSlash } from '../../text/path.ts';
import type { Job } from '../job.ts';
import { relativeLink } from '../names.ts';
import type { PageFormat } from '../options.ts';
import { linkToFile } from './files.ts';
import type { MapLink, Use } from './rewrite.ts';
import { type Target, targetOf, worksAnywhere } from './target.ts';

/** How a page links to the others of its folder, until its links are mapped. */
export const pageQuery = (number: number): Bytes => `?page=${number}`;

/** The page that `target` stands for. Of all queries, only those for a page or a format survive without a server. */
function pageAt({ folders, pages }: Job, { uri, query }: Target, format: PageFormat): Bytes | undefined {
  const folder = folders.pathOf(withSlash(uri));
  if (folder === undefined) return undefined;
  if (query === undefined) return pages.find(folder, format);
  const [, number, named] = /^(?:page=(\d+)|F=(\w+))$/.exec(query) ?? [];
  return pages.find(folder, named ?? 'html', named === undefined ? Number(number) : 1);
}

async function follow(job: Job, folder: Bytes, target: Target, format: PageFormat): Promise<Bytes | undefined> {
  const page = pageAt(job, target, format);
  const link = page === undefined ? await linkToFile(job, folder, target.uri) : relativeLink(folder, page);
  return link && link + target.fragment;
}

/** For the page of `folder` in `format`. A folder's link names its page, because `file:` knows no index files. */
export function linkMapper(job: Job, folder: Bytes, format: PageFormat): MapLink {
  return async (link: Bytes, use: Use) => {
    await job.tick();
    if (worksAnywhere(link)) return link;
    const target = targetOf(link, job.folders.rootUri + folder);
    if (!target) return undefined;
    if (use === 'follow' || target.uri.endsWith('/')) return follow(job, folder, target, format);
    // A gallery shows the listed files themselves, which need no second copy.
    const isOwnFile = use === 'show' && !link.startsWith('/') && target.query === undefined;
    return (isOwnFile ? await follow(job, folder, target, format) : undefined) ?? job.assets.link(folder, target);
  };
}
