// Runs `htindex export`, and looks at the result as a browser would.
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { pathToFileURL } from 'node:url';
import * as assert from 'uvu/assert';
import { percentDecode } from '../../src/text/escape.ts';
import { HTINDEX, runToEnd } from './process.js';

export const tryExport = (root, ...args) => runToEnd([...HTINDEX, 'export', ...args], { cwd: root });

/** Must succeed without a warning. Gives what it printed. */
export function runExport(root, ...args) {
  const { status, stdout, stderr } = tryExport(root, ...args);
  assert.equal({ status, stderr }, { status: 0, stderr: '' });
  return stdout;
}

/** A configuration for the folder `www`, with Apache's plain list unless `more` says otherwise. */
export const confWith = (more = '') =>
  `DocumentRoot www\n<Directory {root}/www>\nOptions Indexes FollowSymLinks\nAllowOverride All\n</Directory>\n${more}\n`;

export const bytes = (path) => Buffer.from(path, 'latin1');

export const read = (path) => fs.readFileSync(bytes(path), 'latin1');

/** Every file and link below `folder`, sorted. */
export function filesIn(folder, prefix = '') {
  return fs
    .readdirSync(bytes(folder), 'latin1')
    .sort()
    .flatMap((name) =>
      fs.lstatSync(bytes(`${folder}/${name}`)).isDirectory()
        ? filesIn(`${folder}/${name}`, `${prefix}${name}/`)
        : prefix + name,
    );
}

export const pagesIn = (folder) => filesIn(folder).filter((path) => /(^|\/)index(-\d+)?\.\w+$/.test(path));

/** Changes whenever a file below `folder` is written, even with the same content. */
export const stampsIn = (folder) =>
  filesIn(folder).map((path) => {
    const { ino, ctimeMs } = fs.lstatSync(bytes(`${folder}/${path}`));
    return [path, ino, ctimeMs];
  });

export const linksIn = (text) =>
  Array.from(
    text.replace(/(<script[^>]*>).*?<\/script>/gs, '$1').matchAll(/\s(?:href|src)="([^"]*)"|url\('([^']*)'\)/g),
  )
    .map(([, attribute, css]) => (attribute ?? css).replaceAll('&amp;', '&'))
    .filter((link) => !/^(#|data:)/.test(link));

/** The names on a page in Apache's plain list. */
export const namesOn = (path) => Array.from(read(path).matchAll(/<li><a[^>]*> (.*)<\/a>/g), ([, name]) => name);

/** Like the plainest host, it knows no index files. */
function readUrlPath(path) {
  const file = percentDecode(path);
  return fs.statSync(bytes(file), { throwIfNoEntry: false })?.isFile() ? read(file) : undefined;
}

async function crawl(start, get) {
  const queue = new Set([start]);
  for (const url of queue) {
    const text = await get(url);
    assert.type(text, 'string', `${url} is broken`);
    for (const link of /\.(html|css)$/.test(url) ? linksIn(text) : []) {
      assert.not.match(link, /^\/|\?/, `${url} has the link ${link}, which needs a server`);
      if (!/^\w+:/.test(link)) queue.add(new URL(link.split('#')[0], url).href);
    }
  }
  return [...queue].map((url) => percentDecode(new URL(url).pathname));
}

/** Follows every link from `root/page`, over HTTP and from `file:`. Gives the paths that it reached. */
export async function crawlBothWays(root, page) {
  const server = http.createServer(({ url }, response) => {
    const text = readUrlPath(root + url);
    response.writeHead(text === undefined ? 404 : 200).end(text, 'latin1');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const served = await crawl(`http://127.0.0.1:${server.address().port}/${page}`, async (url) => {
      const response = await fetch(url);
      return response.ok ? response.text() : undefined;
    });
    const opened = await crawl(pathToFileURL(`${root}/${page}`).href, (url) => readUrlPath(new URL(url).pathname));
    assert.equal(
      opened,
      served.map((path) => root + path),
    );
    return served.map((path) => path.slice(1)).sort();
  } finally {
    server.close().closeAllConnections();
  }
}
