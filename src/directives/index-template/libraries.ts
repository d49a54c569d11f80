/** What only some templates need. A load fails if the package is not installed, or perhaps once root is given up. */
import { createRequire } from 'node:module';
import type Sharp from 'sharp';
import type * as Yauzl from 'yauzl';
import { localDisk } from '../../disk/local-disk.ts';
import { readWholeFile } from '../../disk/text-file.ts';
import { fromUnicode, toUnicode } from '../../text/bytes.ts';
import { loadPackage } from '../../text/lazy.ts';

/** `load` is tried once, and its failure gives undefined. */
function optional<T>(load: () => T): () => T | undefined {
  let outcome: { readonly value?: T } | undefined;
  const attempt = (): { value?: T } => {
    try {
      return { value: load() };
    } catch {
      return {};
    }
  };
  return () => (outcome ??= attempt()).value;
}

export const imageLibrary = optional(() => loadPackage('sharp') as typeof Sharp);

export const zipLibrary = optional(() => loadPackage('yauzl') as typeof Yauzl);

/** facts/media/worker.ts, as the build has bundled it. */
export const mediaWorkerSource = optional(() => {
  const text = readWholeFile(localDisk, fromUnicode(createRequire(import.meta.url).resolve('#media-worker')));
  return typeof text === 'string' ? toUnicode(text) : undefined;
});
