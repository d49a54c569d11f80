import { createHash } from 'node:crypto';
import { any, choose, word } from '../../config/args.ts';
import { badWord } from '../../config/diagnostic.ts';
import { defineSettings } from '../../config/settings.ts';
import { DiskError, type FileInfo, type OpenFile } from '../../disk/disk.ts';
import type { Body } from '../../request/body.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { folderOf } from '../../text/path.ts';
import { splitSign } from '../../text/sign.ts';

const Part = { INode: 1, Size: 2, MTime: 4, Digest: 8, None: 16 } as const;
const KEYWORDS = { ...Part, LMTime: Part.MTime, LastModified: Part.MTime, All: Part.INode | Part.Size | Part.MTime };
const DEFAULT_PARTS = Part.Size | Part.MTime;
const ONE_SECOND = 1_000_000;

interface ETagSettings {
  /** Zero until a word without a sign names them. */
  readonly parts: number;
  readonly added: number;
  readonly removed: number;
}

const UNSET: ETagSettings = { parts: 0, added: 0, removed: 0 };

const settings = defineSettings<ETagSettings>({
  defaults: UNSET,
  merge: ({ parts = 0, added = 0, removed = 0 }, add) => {
    if (add.parts) return {};
    const { added: more = 0, removed: fewer = 0 } = add;
    return {
      parts: more ? parts & ~Part.None : parts,
      added: (added & ~fewer) | more,
      removed: (removed & ~more) | fewer,
    };
  },
});

function applyKeyword({ parts, added, removed }: ETagSettings, text: Bytes): ETagSettings {
  const { sign, name } = splitSign(text);
  const bits = choose(KEYWORDS, name);
  const isWhole = bits === KEYWORDS.All || bits === KEYWORDS.None;
  if (isWhole && sign) throw badWord(text, 'allowed: All and None take no sign');
  if (sign === '+') return { parts, added: added | bits, removed: removed & ~bits };
  if (sign === '-') return { parts, added: added & ~bits, removed: removed | bits };
  return { ...UNSET, parts: isWhole ? bits : (parts & ~Part.None) | bits };
}

export const FileETag = settings.directive({
  args: [any(word('[+|-]part'))],
  override: 'FileInfo',
  help: 'What an ETag is made of: INode, MTime, Size, Digest, All or None.',
  apply: ([words], current) => {
    const startsAnew = words.some((text) => splitSign(text).sign === '');
    return words.reduce(applyKeyword, startsAnew ? UNSET : { ...UNSET, ...current });
  },
});

const NO_ETAG = 'no-etag';

/** For a response whose content will not follow from its file. */
export const withholdETag = (request: Request): void => request.notes.set(NO_ETAG, '');

/** Signs do not start from the default, which applies only if no part is left: `-MTime` alone changes nothing. */
function partsFor(request: Request): number {
  const { parts, added, removed } = request.settings.of(settings);
  return parts & Part.None || request.notes.has(NO_ETAG) ? 0 : (parts & ~removed) | added || DEFAULT_PARTS;
}

export const wantsDigest = (request: Request): boolean => (partsFor(request) & Part.Digest) !== 0;

export async function digestOf(body: Body): Promise<Bytes> {
  const hash = createHash('sha1');
  for await (const chunk of body.chunks()) hash.update(chunk);
  return hash.digest('base64');
}

interface Tag {
  readonly text: Bytes;
  readonly isWeak: boolean;
}

const LOW_BITS = 2 ** 28;

/** In two halves, because V8 converts only small integers quickly, and a time in microseconds is none. */
function hex(value: number): Bytes {
  if (value < 0) return BigInt.asUintN(64, BigInt(value)).toString(16);
  const low = ((value % LOW_BITS) | 0).toString(16);
  return value < LOW_BITS ? low : hex(Math.floor(value / LOW_BITS)) + low.padStart(7, '0');
}

/** A file that changed within the last second may change again unnoticed, so its tag is weak. */
function tagOf(request: Request, file: FileInfo, parts: number): Tag {
  let text = parts & Part.INode ? hex(file.inode) : '';
  if (parts & Part.Size) text += (text && '-') + hex(file.size);
  if (parts & Part.MTime) text += (text && '-') + hex(file.modified);
  return { text, isWeak: request.exchange.time * 1000 - file.modified < ONE_SECOND };
}

function tagOfMap(map: Request, file: OpenFile): Tag {
  if (!wantsDigest(map)) return tagOf(map, file.info, partsFor(map));
  return { text: createHash('sha1').update(file.readSync(0, file.info.size)).digest('base64'), isWeak: false };
}

const variantLists = new WeakMap<Request, Tag>();

const variantListOf = (request: Request): Tag | undefined =>
  variantLists.get(request) ?? (request.previous && variantListOf(request.previous));

/** Makes the ETag of a negotiated response change with its list of variants: the type `map`, or else the folder. */
export function setVariantList(request: Request, map?: Request): void {
  if (request.main || partsFor(map ?? request) === 0) return;
  // Only an open file tells its time to the microsecond.
  const list = request.site.disk.open(map?.filename ?? folderOf(request.filename));
  if (list instanceof DiskError) return;
  try {
    variantLists.set(request, map ? tagOfMap(map, list) : tagOf(request, list.info, Part.MTime));
  } finally {
    list.close();
  }
}

export function setETag(request: Request, file: FileInfo, digest?: Bytes): void {
  const parts = partsFor(request);
  if (parts === 0) return;
  const own = digest === undefined ? tagOf(request, file, parts) : { text: digest, isWeak: false };
  const list = variantListOf(request);
  const weakness = own.isWeak || list?.isWeak ? 'W/' : '';
  // Apache leaves out the closing quote of a negotiated response's tag, and clients send it back that way.
  request.headersOut.set('ETag', `${weakness}"${own.text}${list ? `;${list.text}` : '"'}`);
}
