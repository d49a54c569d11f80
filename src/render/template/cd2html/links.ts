/** CD2HTML's tags that write links and pictures. */
import type { Bytes } from '../../../text/bytes.ts';
import { type Item, pathOf } from '../branch.ts';
import type { Box } from '../data.ts';
import { hrefOf, iconHrefOf, isImage, pageHrefOf, pageLinksOf, parentHrefOf, thumbnailHrefOf } from '../links.ts';
import { escapeValue } from '../markup.ts';
import type { Page } from '../page.ts';
import { html, live, plain, type Variable, type Variables } from '../variable.ts';
import { fullNameOf } from '../variables/item.ts';

/** `label` is HTML. */
const anchor = (href: Bytes | undefined, label: Bytes): Bytes =>
  href === undefined ? '' : `<a href="${escapeValue(href)}">${label}</a>`;

const linkTo = (page: Page, item: Item): Bytes => anchor(hrefOf(page, item), escapeValue(fullNameOf(item)));

const image = (source: Bytes | undefined, more = ''): Bytes =>
  source === undefined ? '' : `<img src="${escapeValue(source)}"${more}>`;

/** To the files in a folder; a file has only its own. */
async function linksInside(page: Page): Promise<Bytes> {
  const { item, sums } = page;
  if (item.entry?.kind === 'file') return linkTo(page, item);
  const branch = item.entry ? await sums.open(item.branch, item.entry) : item.branch;
  if (!branch) return '';
  const files = branch.entries.filter(({ kind }) => kind === 'file');
  return files.map((entry, index) => linkTo(page, { branch, role: 'entry', entry, index })).join(', ');
}

function navigation(page: Page, middle: readonly Bytes[]): Bytes {
  const lines = [
    anchor(pageHrefOf(page, -1), '&lt;-- previous'),
    ...middle,
    anchor(pageHrefOf(page, 1), 'next --&gt;'),
  ];
  return lines.some(Boolean) ? ['<p>', ...lines.filter(Boolean)].join('\n') : '';
}

const numberedLinks = (page: Page): Bytes[] =>
  pageLinksOf(page).map((item) => `<A HREF="${escapeValue(hrefOf(page, item))}">${fullNameOf(item)}</A>|`);

/** Items get their numbers in the order in which the page first mentions them. */
function anchorNumberOf(page: Page, item: Item): number {
  const numbers = page.once('anchors', () => new Map<Bytes, number>());
  const number = numbers.get(pathOf(item)) ?? numbers.size + 1;
  numbers.set(pathOf(item), number);
  return number;
}

async function foldersOf(page: Page, hasTree: boolean): Promise<Item[]> {
  const { root } = page;
  if (!hasTree)
    return root.entries
      .filter(({ kind }) => kind === 'directory')
      .map((entry, index) => ({ branch: root, role: 'entry', entry, index }));
  const folders: Item[] = [];
  for await (const { origin } of page.startWalk().branches(root))
    if (origin) folders.push({ ...origin, role: 'entry', index: folders.length });
  return folders;
}

/** Links to the anchors of the folders that the page shows, each followed by `mark`. */
export function index(mark: Bytes, hasTree: boolean): Variable {
  const write = async (page: Page): Promise<Bytes> =>
    (await foldersOf(page, hasTree))
      .map((item) => anchor(`#${anchorNumberOf(page, item)}`, escapeValue(fullNameOf(item))) + mark)
      .join(' ');
  return live(html((page) => page.once(`index${mark}`, () => write(page))));
}

export const parentLink = (label: Bytes): Variable => html((page) => anchor(parentHrefOf(page), label));

/** An image's thumbnail, or else the icon. */
export function picture(form: 'picture' | 'picturelink' | 'picturepath', thumbnail: Box): Variable {
  const sourceOf = (page: Page): Bytes | undefined => thumbnailHrefOf(page, thumbnail) ?? iconHrefOf(page);
  const forms = {
    picture: html((page) => image(sourceOf(page))),
    picturelink: html((page) => anchor(hrefOf(page), image(sourceOf(page), ' border="0"'))),
    picturepath: plain(sourceOf),
  };
  return { ...forms[form], thumbnail };
}

export const LINK_TAGS: Variables = {
  filepath: plain((page) => hrefOf(page)),
  parentpath: plain(parentHrefOf),
  link: html((page) => linkTo(page, page.item)),
  links: live(html(linksInside)),
  dpiclink: html((page) => image(isImage(page.item) ? hrefOf(page) : undefined)),
  anchor: live(html((page) => `<a name="${anchorNumberOf(page, page.item)}">`)),
  prevnextsimple: html((page) => navigation(page, [])),
  prevnextlist: html((page) => navigation(page, numberedLinks(page))),
};
