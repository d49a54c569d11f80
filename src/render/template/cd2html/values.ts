/** CD2HTML's tags that take no argument and write no link. */
import type { Bytes } from '../../../text/bytes.ts';
import { compileStrftime } from '../../../text/strftime.ts';
import { entryOf, pathOf, type Totals } from '../branch.ts';
import { escapeValue } from '../markup.ts';
import type { Page } from '../page.ts';
import { learn, learned, live, plain, shownAs, type Variable, type Variables } from '../variable.ts';
import { CONTENT_VARIABLES } from '../variables/content.ts';
import { folderNameOf, formatDuration, fullNameOf, MODIFIED } from '../variables/item.ts';
import { NOW, PAGE_COUNT, PAGE_NUMBER, pathFromTop } from '../variables/page.ts';
import { recursiveTotals } from '../variables/totals.ts';

const KILOBYTE = 1024;
const MEGABYTE = 1024 * 1024;
const formatDate = compileStrftime('%d-%m-%Y');

function roundSize(bytes: number): Bytes {
  if (bytes > MEGABYTE) return `${Math.round(bytes / MEGABYTE)}MB`;
  return bytes >= KILOBYTE ? `${Math.round(bytes / KILOBYTE)}KB` : `${bytes} bytes`;
}

const bytesOf = async (totals: Promise<Totals | undefined>): Promise<number | undefined> => (await totals)?.bytes;

/** A folder's is that of all below it. */
const SIZE = live(plain((page) => page.item.entry?.size ?? bytesOf(recursiveTotals(page))));

const downloadTime = (bytesPerSecond: number): Variable =>
  shownAs(SIZE, (bytes) => formatDuration(bytes / bytesPerSecond));

/** Each count for the current folder, and with `abs` for the whole tree. */
function counts(name: string, count: (totals: Totals) => number): Variables {
  const inTree = async ({ sums, root }: Page): Promise<number | undefined> => {
    const totals = await sums.sum(root);
    return totals && count(totals);
  };
  return { [name]: plain(({ item }) => count(item.branch.totals)), [`${name}abs`]: live(plain(inTree)) };
}

/** As lines of HTML. What the operator wrote comes before what is found in files. */
async function describe(page: Page): Promise<Bytes[]> {
  const configured = entryOf(page.item)?.description;
  if (configured) return [configured];
  const found = (await learn(page, 'diz')) ?? (await learn(page, 'comment'));
  return found ? found.split('\n').map(escapeValue) : ['&nbsp;'];
}

function description(show: (lines: Bytes[]) => Bytes | undefined): Variable {
  return { read: async (page) => show(await describe(page)), kind: 'html', isLive: true, fact: 'diz' };
}

const yesOrNo = (flag: boolean | undefined): Bytes | undefined =>
  flag === undefined ? undefined : flag ? 'yes' : 'no';

const duration = (show: (seconds: number) => Bytes | number): Variable =>
  learned('audio', ({ seconds }) => (seconds === undefined ? undefined : show(Math.round(seconds))));

export const VALUE_TAGS: Variables = {
  name: plain(({ item }) => fullNameOf(item)),
  dirname: plain(({ item }) => folderNameOf(item.branch)),
  root: plain(({ root }) => folderNameOf(root)),
  path: plain(
    (page) => pathFromTop(page) + (page.item.entry?.kind === 'file' ? page.item.branch.path : pathOf(page.item)),
  ),
  title: plain((page) => `Index of ${pathFromTop(page)}`),
  author: plain(() => 'htindex'),
  description: description((lines) => lines.join('<BR>')),
  onliner: description(([first]) => first),

  date: shownAs(MODIFIED, formatDate),
  ldate: shownAs(NOW, formatDate),
  ltime: shownAs(NOW, compileStrftime('%H:%M')),
  pages: PAGE_COUNT,
  thispage: PAGE_NUMBER,

  size: shownAs(SIZE, roundSize),
  dirsize: shownAs(live(plain(({ sums, item }) => bytesOf(sums.sum(item.branch)))), roundSize),
  totalsize: shownAs(live(plain(({ sums, root }) => bytesOf(sums.sum(root)))), roundSize),
  'dltime14.4k': downloadTime(1750),
  'dltime28.8k': downloadTime(3500),
  dltime56k: downloadTime(7000),
  dltime64k: downloadTime(8000),
  dltime2m: downloadTime(256_000),
  ...counts('filecount', ({ files }) => files),
  ...counts('dircount', ({ folders }) => folders),
  ...counts('itemscount', ({ files, folders }) => files + folders),

  picxres: CONTENT_VARIABLES.imagewidth,
  picyres: CONTENT_VARIABLES.imageheight,
  picdepth: shownAs(CONTENT_VARIABLES.imagedepth, (bits) => String(2 ** Math.min(bits, 24))),
  pictype: learned('picture', ({ type }) => (type === 'GIF' ? 'Gif' : type)),
  piccomment: CONTENT_VARIABLES.comment,

  mp3title: CONTENT_VARIABLES.id3title,
  mp3artist: CONTENT_VARIABLES.id3artist,
  mp3album: CONTENT_VARIABLES.id3album,
  mp3year: CONTENT_VARIABLES.id3year,
  mp3comment: CONTENT_VARIABLES.id3comment,
  mp3genre: CONTENT_VARIABLES.id3genre,
  mp3bitrate: CONTENT_VARIABLES.mp3bitrate,
  mp3samplerate: CONTENT_VARIABLES.mp3samplerate,
  mp3durationmin: duration((seconds) => Math.floor(seconds / 60)),
  mp3durationsec: duration((seconds) => String(seconds % 60).padStart(2, '0')),
  mp3original: learned('audio', ({ isOriginal }) => yesOrNo(isOriginal)),
  mp3copyright: learned('audio', ({ isCopyrighted }) => yesOrNo(isCopyrighted)),
  mp3mode: learned('audio', ({ mode }) => mode),
  mp3layer: learned('audio', ({ layer = 'Unknown' }) => layer),
  mp3version: learned('audio', ({ version = 'Unknown' }) => version),
};
