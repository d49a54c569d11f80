/** The `file_id.diz` inside a zip archive. */
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type * as Yauzl from 'yauzl';
import type { OpenFile } from '../../../disk/disk.ts';
import { fileBody } from '../../../request/body.ts';
import { type Bytes, equalsIgnoringCase, fromBuffer } from '../../../text/bytes.ts';
import { zipLibrary } from '../libraries.ts';
import { MAX_DIZ_BYTES, textDerivation, tidyDescription } from './text.ts';

const MAX_SEARCHED_ENTRIES = 2000;

function readerOf(yauzl: typeof Yauzl, file: OpenFile): Yauzl.RandomAccessReader {
  return new (class extends yauzl.RandomAccessReader {
    override _readStreamForRange(start: number, end: number): Readable {
      return Readable.from(fileBody(file, start, Math.min(end, file.info.size)).chunks(), { objectMode: false });
    }
  })();
}

async function findDiz(zip: Yauzl.ZipFile): Promise<Bytes | undefined> {
  let searched = 0;
  for await (const entry of zip.eachEntry()) {
    if (++searched > MAX_SEARCHED_ENTRIES) break;
    if (!equalsIgnoringCase(fromBuffer(entry.fileNameRaw), 'file_id.diz')) continue;
    // yauzl stops an entry that unpacks to more than it declares.
    if (Math.max(entry.uncompressedSize, entry.compressedSize) > MAX_DIZ_BYTES) break;
    return tidyDescription(fromBuffer(await buffer(await zip.openReadStreamPromise(entry))));
  }
  return undefined;
}

export const ZIP_DESCRIPTION = textDerivation('description in the archive', async (file) => {
  const yauzl = zipLibrary();
  if (!yauzl) throw new Error('yauzl cannot be loaded');
  const options = { decodeStrings: false, autoClose: false };
  return yauzl
    .fromRandomAccessReaderPromise(readerOf(yauzl, file), file.info.size, options)
    .then(findDiz)
    .catch(() => undefined);
});
