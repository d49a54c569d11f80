import { decodeHTML } from 'entities';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ask } from '../support/http.js';
import { freePort, HTINDEX, startProcess } from '../support/process.js';
import { HOSTILE, makeThemedSite, TEMPLATES } from './site.js';

const LONG = Array.from({ length: 301 }, (_, number) => `${number}.txt`);
const VOID_ELEMENTS = ['meta', 'input', 'img', 'path'];

let server;
test.before(async () => {
  const root = makeThemedSite({
    ...Object.fromEntries(TEMPLATES.flatMap((template) => LONG.map((name) => [`${template}/long/${name}`, '']))),
    'fixed/.htaccess': 'IndexOptions +SuppressColumnSorting\nAddDescription "<b>bold</b>" a.txt',
    'fixed/a.txt': '',
    'classic/.htaccess': 'IndexTemplate None',
  });
  const port = await freePort();
  server = await startProcess([...HTINDEX, 'serve', '--listen', `127.0.0.1:${port}`, root], port);
});
test.after(() => server.stop());

async function get(path) {
  const { status, text } = await ask(server.origin, path);
  assert.is(status, 200, path);
  return text;
}

const all = (text, pattern) => Array.from(text.matchAll(pattern), ([, found]) => decodeHTML(found));
const namesIn = (page) => all(page, /<a class="entry[^>]*>(?:<img [^>]*>)?([^<]*)<\/a>/g);
const codeIn = (page) => page.match(/<(script|style)\b.*?<\/\1>/gs);
const markupOf = (page) => page.replace(/<(script|style)\b.*?<\/\1>/gs, '');

function assertBalanced(page) {
  const open = [];
  for (const [, slash, name] of markupOf(page).matchAll(/<(\/?)(\w+)/g)) {
    if (slash) assert.is(name, open.pop());
    else if (!VOID_ELEMENTS.includes(name)) open.push(name);
  }
  assert.equal(open, []);
}

for (const template of TEMPLATES) {
  test(`${template}: elements are balanced, every link works, and nothing else is loaded`, async () => {
    const page = await get(`/${template}/files/`);
    assertBalanced(page);
    assert.not.match(page, /<link|<script[^>]* src|@import|url\((?!"data:)/);
    for (const link of all(markupOf(page), / (?:href|src)="([^"]*)"/g)) {
      assert.not.match(link, /^(\/|\w+:)/);
      const { pathname, search } = new URL(link, `${server.origin}/${template}/files/`);
      await get(pathname + search);
    }
  });

  test(`${template}: breadcrumbs, sizes, times and icons`, async () => {
    const page = await get(`/${template}/files/`);
    assert.equal(all(/<h1>.*<\/h1>/s.exec(page)[0], /href="([^"]*)"/g), ['../../', '../', './']);
    assert.match(page, 'aria-current="page">files</a>');
    assert.match(page, 'title="1,536 bytes">1.5 KiB<');
    assert.match(page, 'title="1 byte">1 B<');
    assert.match(page, /i-archive\s*" href="big.zip"/);
    for (const icon of all(markupOf(page), /\b(i-\w+)/g)) assert.match(page, `.${icon} {`);
  });

  test(`${template}: sort links need no script`, async () => {
    const bySize = async (query) => all(await get(`/${template}/files/${query}`), /href="([^"]*)"[^>]*>Size</g)[0];
    const downwards = await bySize(await bySize(''));
    const names = namesIn(await get(`/${template}/files/${downwards}`));
    assert.equal(
      names.filter((name) => /^(big|v)/.test(name)),
      ['big.zip', 'v9.txt', 'v10.txt'],
    );
  });

  test(`${template}: a hostile name stays text, and never reaches a script or a style`, async () => {
    const page = await get(`/${template}/odd/${encodeURIComponent(HOSTILE)}/`);
    assert.equal(namesIn(page).slice(0, 1), [HOSTILE]);
    assert.not.match(page, /<img src=x|"'-->/);
    assertBalanced(page);
    assert.equal(codeIn(page), codeIn(await get(`/${template}/files/`)));
  });

  test(`${template}: a long listing has every entry once, in order`, async () => {
    const page = await get(`/${template}/long/`);
    assert.equal(namesIn(page), LONG);
    assertBalanced(page);
  });

  test(`${template}: header, readme and the empty folder`, async () => {
    const page = await get(`/${template}/told/`);
    assert.match(page, /<p>Above<\/p>.*class="listing".*<p>Below/s);
    assert.not.match(page, 'This folder is empty');
    assert.match(await get(`/${template}/empty/`), 'This folder is empty');
  });
}

test('modern: descriptions get a column only if there are any, and sort links can be suppressed', async () => {
  const page = markupOf(await get('/fixed/'));
  assert.match(page, '<td class="description"><b>bold</b></td>');
  assert.not.match(page, '?C=');
  assert.not.match(markupOf(await get('/modern/files/')), 'Description');
});

test('gallery: pictures load lazily, between the folders and the other files', async () => {
  const page = await get('/gallery/files/');
  assert.equal(all(page, /<img loading="lazy"[^>]* src="([^"?]*)/g), ['photo.svg']);
  assert.equal(namesIn(page), ['docs', 'photo.svg', 'big.zip', 'v9.txt', 'v10.txt']);
});

test('tree: subfolders are nested, and the first level is open', async () => {
  const page = await get('/tree/files/');
  assert.equal(namesIn(page).slice(0, 4), ['docs', 'deep', 'Résumé.txt', 'guide.txt']);
  assert.equal(markupOf(page).match(/<\/?details[^>]*>/g), ['<details open>', '<details>', '</details>', '</details>']);
});

test('IndexTemplate None brings back the classic table', async () => {
  assert.match(await get('/classic/'), /<h1>Index of \/classic<\/h1>\s*<table>/);
});

test.run();
