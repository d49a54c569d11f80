// The one tree that all three servers serve.
import fs from 'node:fs';
import { makeFolder } from '../support/site.js';

const EXTENSIONS = ['tar.gz', 'zip', 'txt', 'iso', 'png', 'html', 'deb', 'pdf'];
const LARGE_FILE_BYTES = 256 * 1024 * 1024;
const HTACCESS =
  'IndexOptions +FoldersFirst\nIndexIgnore *.tmp\nAddType text/plain .log\nAddDescription "Release notes" NEWS\n';

/** Release files with scattered names, sizes and dates, of which one in `oneIn` is a folder. */
export function fillFolder(folder, count, oneIn = 50) {
  fs.mkdirSync(folder, { recursive: true });
  for (let index = 0; index < count; index++) {
    const scattered = (index * 7919) % count;
    const stem = `${folder}/package${scattered % 97}-${Math.floor(scattered / 97)}.${scattered % 13}`;
    const isFolder = index % oneIn === 0;
    const entry = isFolder ? stem : `${stem}.${EXTENSIONS[index % EXTENSIONS.length]}`;
    if (isFolder) fs.mkdirSync(entry);
    else {
      const descriptor = fs.openSync(entry, 'w');
      fs.ftruncateSync(descriptor, (scattered * 104_729) % 50_000_000);
      fs.closeSync(descriptor);
    }
    const time = 1_500_000_000 + ((scattered * 15_485_863) % 200_000_000);
    fs.utimesSync(entry, time, time);
  }
}

export function makeTree() {
  const small = Buffer.alloc(4096, 'x');
  const root = makeFolder({
    'run/': '',
    'www/small.bin': small,
    'www/large.bin': Buffer.alloc(LARGE_FILE_BYTES, 'x'),
    'www/a/.htaccess': HTACCESS,
    'www/a/b/.htaccess': HTACCESS,
    'www/a/b/c/.htaccess': HTACCESS,
    'www/a/b/c/small.bin': small,
  });
  fs.chmodSync(`${root}/run`, 0o777);
  fillFolder(`${root}/www/thousand`, 1000);
  return root;
}
