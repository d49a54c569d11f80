/** The templates in `conf/templates/`. */
import { createRequire } from 'node:module';
import { DiskError } from '../../disk/disk.ts';
import { localDisk } from '../../disk/local-disk.ts';
import { readTextFile } from '../../disk/text-file.ts';
import { type Bytes, fromUnicode } from '../../text/bytes.ts';
import { folderOf } from '../../text/path.ts';

const EXTENSION = '.html';

let files: ReadonlyMap<Bytes, Bytes> | undefined;

function readAll(): Map<Bytes, Bytes> {
  const conf = folderOf(fromUnicode(createRequire(import.meta.url).resolve('htindex/conf/httpd.conf')));
  const names = localDisk.list(`${conf}templates/`);
  return new Map(
    (names instanceof DiskError ? [] : names.sort()).flatMap((name) => {
      const path = `${conf}templates/${name}`;
      const text = readTextFile(localDisk, path);
      return text instanceof DiskError ? [] : [[path, text]];
    }),
  );
}

/** Their texts by path. They are read once, which must be before root is given up. */
export const shippedFiles = (): ReadonlyMap<Bytes, Bytes> => (files ??= readAll());

/** The path of each template, by its name. */
export function shippedTemplates(): Map<Bytes, Bytes> {
  const paths = [...shippedFiles().keys()].filter((path) => path.endsWith(EXTENSION));
  return new Map(paths.map((path) => [path.slice(folderOf(path).length, -EXTENSION.length), path]));
}
