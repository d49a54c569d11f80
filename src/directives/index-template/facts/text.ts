/** Checksums, titles and descriptions. */
import { createHash } from 'node:crypto';
import { decodeText } from '../../../disk/decode.ts';
import type { OpenFile } from '../../../disk/disk.ts';
import { decodeEntities } from '../../../render/template/markup.ts';
import { fileBody } from '../../../request/body.ts';
import { type Bytes, fromBuffer, lowerCase, trim } from '../../../text/bytes.ts';
import type { Derivation } from '../stamp-cache.ts';

const TITLE_SEARCH_BYTES = 64 * 1024;
const MAX_TITLE_BYTES = 1024;
export const MAX_DIZ_BYTES = 8 * 1024;
const MAX_COMMENTS_BYTES = 1024 * 1024;
const BYTES_PER_COMMENT = 200;

const readStart = async (file: OpenFile, bytes: number): Promise<Bytes> =>
  fromBuffer(await file.read(0, Math.min(bytes, file.info.size)));

/** A slice of a string would keep all of it in memory. */
const detach = (text: Bytes): Bytes => fromBuffer(Buffer.from(text, 'latin1'));

export const textDerivation = (name: string, derive: Derivation<Bytes>['derive']): Derivation<Bytes> => ({
  name,
  derive,
  weigh: (text) => text.length,
});

export const checksum = (algorithm: 'md5' | 'sha1' | 'sha256'): Derivation<Bytes> =>
  textDerivation(algorithm, async (file) => {
    const hash = createHash(algorithm);
    for await (const chunk of fileBody(file).chunks()) hash.update(chunk);
    return hash.digest('hex');
  });

export const TITLE = textDerivation('title', async (file) => {
  const { text } = decodeText(await readStart(file, TITLE_SEARCH_BYTES));
  const title = /<title(?:[ \t\r\n][^<>]*)?>([^<]*)/i.exec(text)?.[1]?.slice(0, MAX_TITLE_BYTES);
  return title && detach(trim(decodeEntities(title).replace(/[ \t\r\n]+/g, ' ')));
});

/** With line feeds, and without the control characters of DOS. */
export function tidyDescription(saved: Bytes): Bytes | undefined {
  const text = trim(decodeText(saved).text.replace(/[\0-\x08\x0b-\x1f]/g, ''));
  return text === '' ? undefined : text;
}

export const DESCRIPTION = textDerivation('description', async (file) =>
  tidyDescription(await readStart(file, MAX_DIZ_BYTES)),
);

/**
 * The lines of a `descript.ion`, by name in lower case. Each is a name, in quotes if it has spaces, and its text.
 * After a Ctrl-D comes some program's own data.
 */
export const COMMENTS: Derivation<ReadonlyMap<Bytes, Bytes>> = {
  name: 'comments',
  derive: async (file) => {
    const { text } = decodeText(await readStart(file, MAX_COMMENTS_BYTES));
    const lines = text.matchAll(/^(?:"([^"\r\n]+)"|([^ \t\r\n]+))[ \t]+([^\x04\r\n]*)/gm);
    return new Map(
      Array.from(lines, ([, quoted, bare = '', comment = '']) => [lowerCase(quoted ?? bare), trim(comment)]),
    );
  },
  weigh: (comments) =>
    [...comments].reduce((sum, [name, text]) => sum + BYTES_PER_COMMENT + name.length + text.length, 0),
};
