import { createHash } from 'node:crypto';
import { any, choose, word } from '../../config/args.ts';
import { badWord } from '../../config/diagnostic.ts';
import { defineSettings } from '../../config/settings.ts';
import type { FileInfo } from '../../disk/disk.ts';
import type { Body } from '../../request/body.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { splitSign } from '../../text/sign.ts';

const Part = { INode: 1, Size: 2, MTime: 4, Digest: 8 } as const;
const KEYWORDS = {
  ...Part,
  LMTime: Part.MTime,
  LastModified: Part.MTime,
  All: Part.INode | Part.Size | Part.MTime,
  None: 0,
};
const DEFAULT_PARTS = Part.Size | Part.MTime;
const ONE_SECOND = 1_000_000;

interface ETagSettings {
  /** Undefined until a line without signs names them. */
  readonly parts: number | undefined;
  readonly added: number;
  readonly removed: number;
}

const UNSET: ETagSettings = { parts: undefined, added: 0, removed: 0 };

const settings = defineSettings<ETagSettings>({
  defaults: UNSET,
  merge: ({ parts, added = 0, removed = 0 }, add) => {
    if (add.parts !== undefined) return {};
    const { added: more = 0, removed: fewer = 0 } = add;
    return { parts, added: (added & ~fewer) | more, removed: (removed & ~more) | fewer };
  },
});

function applyKeyword({ parts, added, removed }: ETagSettings, text: Bytes): ETagSettings {
  const { sign, name } = splitSign(text);
  const bits = choose(KEYWORDS, name);
  const isWhole = bits === KEYWORDS.All || bits === KEYWORDS.None;
  if (isWhole && sign) throw badWord(text, 'allowed: All and None take no sign');
  if (sign === '+') return { parts, added: added | bits, removed: removed & ~bits };
  if (sign === '-') return { parts, added: added & ~bits, removed: removed | bits };
  return { ...UNSET, parts: isWhole ? bits : (parts ?? 0) | bits };
}

export const FileETag = settings.directive({
  args: [any(word('[+|-]part'))],
  override: 'FileInfo',
  help: 'What an ETag is made of: INode, MTime, Size, Digest, All or None.',
  apply: ([words], { added = 0, removed = 0 }) => words.reduce(applyKeyword, { parts: undefined, added, removed }),
});

function partsFor(request: Request): number {
  const { parts = DEFAULT_PARTS, added, removed } = request.settings.of(settings);
  return request.env.has('no-etag') ? 0 : (parts & ~removed) | added;
}

export const wantsDigest = (request: Request): boolean => (partsFor(request) & Part.Digest) !== 0;

export async function digestOf(body: Body): Promise<Bytes> {
  const hash = createHash('sha1');
  for await (const chunk of body.chunks()) hash.update(chunk);
  return hash.digest('base64');
}

/** A file that changed within the last second may change again unnoticed, so its tag is weak. */
export function setETag(request: Request, file: FileInfo, digest?: Bytes): void {
  const parts = partsFor(request);
  if (parts === 0) return;
  const fields = [
    parts & Part.INode ? file.inode : [],
    parts & Part.Size ? file.size : [],
    parts & Part.MTime ? file.modified : [],
  ];
  const tag =
    digest ??
    fields
      .flat()
      .map((value) => BigInt.asUintN(64, BigInt(value)).toString(16))
      .join('-');
  const isWeak = digest === undefined && request.exchange.time * 1000 - file.modified < ONE_SECOND;
  // Negotiation adds a validator of the list of variants.
  const variants = request.notes.get('variant-list-validator');
  request.headersOut.set('ETag', `${isWeak ? 'W/' : ''}"${tag}${variants === undefined ? '' : `;${variants}`}"`);
}
